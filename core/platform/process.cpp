#include "tomomesh/platform/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdint>
#include <fstream>
#include <limits>
#include <sstream>

namespace tomomesh::platform {
namespace {

/// The loader's name for a module can be relative to a folder that the process has left, whereas
/// the kernel's name is always absolute.
std::filesystem::path file_mapped_at(std::uintptr_t address) {
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
        std::uintptr_t first = 0;
        std::uintptr_t end = 0;
        char dash = 0;
        std::istringstream range(line);
        range.imbue(std::locale::classic());
        range >> std::hex >> first >> dash >> end;
        const std::size_t name = line.find('/');
        if (first <= address && address < end && name != std::string::npos)
            return line.substr(name);
    }
    return {};
}

/// Returns an error number, or 0.
int spawn_on(int socket, const std::vector<std::string>& command, pid_t& pid) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    int error = posix_spawn_file_actions_adddup2(&files, socket, child_socket);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    posix_spawnattr_setsigmask(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);

    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
    words.push_back(nullptr);
    if (error == 0) error = posix_spawn(&pid, words[0], &files, &attributes, words.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

}  // namespace

std::filesystem::path own_module() {
    static const std::filesystem::path module =
        file_mapped_at(reinterpret_cast<std::uintptr_t>(&file_mapped_at));
    return module;
}

std::filesystem::path own_program() {
    return "/proc/self/exe";
}

Child spawn(const std::vector<std::string>& command) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throw std::system_error(errno, std::generic_category());
    // A descriptor that is copied onto itself would stay marked to be closed.
    const int far_end = fcntl(ends[1], F_DUPFD_CLOEXEC, child_socket + 1);
    pid_t pid = -1;
    const int error = far_end < 0 ? errno : spawn_on(far_end, command, pid);
    if (far_end >= 0) close(far_end);
    close(ends[1]);
    if (error == 0) return {pid, ends[0]};
    close(ends[0]);
    throw std::system_error(error, std::generic_category());
}

bool send_all(int socket, std::string_view bytes, const std::function<void()>& while_waiting) {
    while (!bytes.empty()) {
        pollfd state{socket, POLLOUT, 0};
        if (poll(&state, 1, longest_wait_ms) == 0 && while_waiting) while_waiting();
        const ssize_t count = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (count < 0 && errno != EINTR && errno != EAGAIN) return false;
        if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
    return true;
}

bool die_with(int parent) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    return getppid() == parent;
}

double mapped_bytes() {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double resident_bytes(int pid) {
    const std::filesystem::path folder = "/proc/" + std::to_string(pid);
    double bytes = 0;
    std::ifstream totals(folder / "smaps_rollup");
    for (std::string word; totals >> word;) {
        if (word == "Pss:" && totals >> bytes) break;
    }
    bytes *= 1024;
    std::ifstream children(folder / "task" / folder.filename() / "children");
    for (int child = 0; children >> child;) bytes += resident_bytes(child);
    return bytes;
}

double cgroup_memory_limit(const std::filesystem::path& root) {
    double lowest = std::numeric_limits<double>::infinity();
    // A group that a container hides has no folder, and a group without a limit holds "max".
    const auto descend = [&](std::filesystem::path folder, const std::filesystem::path& group,
                             const char* file) {
        for (const std::filesystem::path& part : group) {
            folder /= part.relative_path();
            if (double bytes = 0; std::ifstream(folder / file) >> bytes)
                lowest = std::min(lowest, bytes);
        }
    };
    std::ifstream groups(root / "proc/self/cgroup");
    for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                                 std::getline(groups, controllers, ':') &&
                                                 std::getline(groups, group);) {
        if (controllers.empty()) descend(root / "sys/fs/cgroup", group, "memory.max");
        if (("," + controllers + ",").find(",memory,") != std::string::npos)
            descend(root / "sys/fs/cgroup/memory", group, "memory.limit_in_bytes");
    }
    return lowest;
}

}  // namespace tomomesh::platform
