#include "tomomesh/io/stream/replace.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>

namespace tomomesh {
namespace {

/// Puts the files from `index` on in place, or leaves the older ones. It makes only system calls,
/// as the child of a process with threads must.
ReplacementResult replace_from(std::span<const Replacement> all, std::size_t index) {
    if (index == all.size()) return {};
    const char* const hidden = all[index].hidden.c_str();
    const char* const target = all[index].target.c_str();
    const char* const spare = all[index].spare.c_str();
    if (!all[index].unnamed.empty() &&
        linkat(AT_FDCWD, all[index].unnamed.c_str(), AT_FDCWD, hidden, AT_SYMLINK_FOLLOW) != 0) {
        return {errno, index};
    }
    // The last never has to be put back. Not every file system has hard links.
    const bool last = index + 1 == all.size();
    const bool held = !last && (link(target, spare) == 0 || rename(target, spare) == 0);
    const bool was_absent = !last && !held && errno == ENOENT;
    ReplacementResult result;
    if (rename(hidden, target) == 0) {
        result = replace_from(all, index + 1);
    } else {
        result = {errno, index};
        unlink(hidden);
    }
    if (result.error != 0 && was_absent) unlink(target);
    if (held && (result.error == 0 || rename(spare, target) == 0)) unlink(spare);
    return result;
}

/// No system call renames several files, so a child in a session of its own does it: a signal to
/// this process or its group does not reach that.
ReplacementResult replace_in_child(std::span<const Replacement> all) {
    std::array<int, 2> ends{-1, -1};
    const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
    ReplacementResult result;
    if (child == 0) setsid();
    if (child <= 0) result = replace_from(all, 0);
    if (child == 0) _exit(write(ends[1], &result, sizeof result) < 0 ? 1 : 0);
    close(ends[1]);
    if (child > 0) {
        if (read(ends[0], &result, sizeof result) != sizeof result) result = {EINTR, 0};
        waitpid(child, nullptr, 0);
    }
    close(ends[0]);
    return result;
}

}  // namespace

ReplacementResult replace_together(std::span<const Replacement> replacements) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const ReplacementResult result =
        replacements.size() > 1 ? replace_in_child(replacements) : replace_from(replacements, 0);
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return result;
}

}  // namespace tomomesh
