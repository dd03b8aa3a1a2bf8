#pragma once

#include <filesystem>
#include <string>

namespace tomomesh {

/// The lowest memory limit, in bytes, of the control groups that this process is in and of those
/// above them, in version 1 or 2; infinite if there is none. `root` holds "proc" and "sys".
double cgroup_memory_limit(const std::filesystem::path& root = "/");

/// The bytes that this process may hope to use: the machine's memory, or its own limit if lower.
double usable_memory();

/// Refuses work that cannot fit. `what` names it, and `advice` says how to ask for less.
/// @throws InputError
void require_memory(double bytes, const std::string& what, const std::string& advice);

}  // namespace tomomesh
