// The union-find has moved.
#pragma once

#include "lib/base/partition.hpp"
