// `find_cycles` has moved.
#pragma once

#include "lib/base/cycles.hpp"
