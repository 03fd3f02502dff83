#pragma once

#include "tests/support/random_tests.hpp"
