#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace tomomesh::platform {

/// The program or the shared library that holds this code, with links resolved.
std::filesystem::path own_module();

/// The running program, by a name that holds even if its file has been replaced.
std::filesystem::path own_program();

/// Where a child finds its end of the socket.
inline constexpr int child_socket = 3;

/// A wait on a socket is interrupted this often, so that a cancel feels immediate.
inline constexpr int longest_wait_ms = 50;

struct Child {
    int pid = -1;
    int socket = -1;
};

/// Starts a program without copying this process, which is safe among threads. The child's standard
/// streams lead nowhere. Ctrl-C reaches only the parent, which decides whether to stop the child.
/// @throws std::system_error
Child spawn(const std::vector<std::string>& command);

/// Sends all of the bytes. Returns false, and raises no signal, if the other end is closed. Calls
/// `while_waiting`, which may throw, as long as the other end takes nothing.
bool send_all(int socket, std::string_view bytes, const std::function<void()>& while_waiting = {});

/// Has the kernel kill this process when its parent ends. Returns false if the parent has ended
/// already.
bool die_with(int parent);

/// The bytes of address space that this process has mapped.
double mapped_bytes();

/// The memory that a process and its descendants hold. Pages that they share count once.
double resident_bytes(int pid);

/// The lowest memory limit, in bytes, of this process's control groups and their ancestors, in
/// version 1 or 2; infinite if there is no limit. `root` holds "proc" and "sys".
double cgroup_memory_limit(const std::filesystem::path& root = "/");

}  // namespace tomomesh::platform
