#include "tomomesh/io/stream/replace.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <vector>

namespace tomomesh::io {
namespace {

struct Rename {
    const char* from;
    const char* to;
    std::size_t replacement;
};

/// A folder is not moved aside, so renaming a file onto the folder fails.
bool holds_older_file(const std::string& target) {
    std::error_code ignored;
    const auto status = std::filesystem::symlink_status(target, ignored);
    return std::filesystem::exists(status) && !std::filesystem::is_directory(status);
}

/// Makes the renames in order. After an error, takes back those that were made.
ReplacementResult rename_all(const std::vector<Rename>& renames) {
    for (std::size_t i = 0; i < renames.size(); ++i) {
        if (rename(renames[i].from, renames[i].to) == 0) continue;
        const ReplacementResult result{errno, renames[i].replacement};
        for (std::size_t made = i; made-- > 0;) {
            // Going on after a second error could mix older and newer files.
            if (rename(renames[made].to, renames[made].from) != 0) break;
        }
        return result;
    }
    return {};
}

ReplacementResult name_temporaries(std::span<const Replacement> all) {
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (!all[i].unnamed.empty() && linkat(AT_FDCWD, all[i].unnamed.c_str(), AT_FDCWD,
                                              all[i].temporary.c_str(), AT_SYMLINK_FOLLOW) != 0)
            return {errno, i};
    }
    return {};
}

/// Holds back the signals to this thread for the lifetime of the object.
class SignalBlock {
public:
    SignalBlock() {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before_);
    }
    SignalBlock(const SignalBlock&) = delete;
    SignalBlock& operator=(const SignalBlock&) = delete;
    ~SignalBlock() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

}  // namespace

ReplacementResult replace_together(std::span<const Replacement> replacements) {
    std::vector<Rename> renames;
    for (std::size_t i = replacements.size(); i-- > 0;) {
        if (replacements.size() > 1 && holds_older_file(replacements[i].target))
            renames.push_back({replacements[i].target.c_str(), replacements[i].backup.c_str(), i});
    }
    for (std::size_t i = 0; i < replacements.size(); ++i)
        renames.push_back({replacements[i].temporary.c_str(), replacements[i].target.c_str(), i});

    const SignalBlock blocked;
    ReplacementResult result = name_temporaries(replacements);
    if (result.error == 0) result = rename_all(renames);
    for (const Replacement& replacement : replacements)
        unlink((result.error == 0 ? replacement.backup : replacement.temporary).c_str());
    return result;
}

}  // namespace tomomesh::io
