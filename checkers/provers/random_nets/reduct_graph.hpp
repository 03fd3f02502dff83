// `list_steps` has moved.
#pragma once

#include "checkers/provers/random_nets/forks.hpp"
