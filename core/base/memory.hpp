#pragma once

#include <string>

#include "tomomesh/base/errors.hpp"

namespace tomomesh {

inline constexpr double gigabyte = 1e9;

/// The memory that the program and one worker process need besides the data of a job.
inline constexpr double program_bytes = 100e6;

/// Work was refused before it began, because it would not fit in memory.
struct TooLarge : InputError {
    using InputError::InputError;
};

/// The bytes that this process may hope to use: the machine's memory, or its own limit if lower.
double usable_memory();

/// Lowers `usable_memory` for the whole process. Zero takes that limit away.
void limit_memory(double bytes);

/// Gives the memory that has been freed back to the system, so that it counts against no limit.
void release_free_memory();

/// Refuses work that cannot fit. `what` names it, and `advice` says how to ask for less.
/// @throws TooLarge
void require_memory(double bytes, const std::string& what, const std::string& advice);

}  // namespace tomomesh
