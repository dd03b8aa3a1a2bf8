#include "tomomesh/io/stream/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>  // Clang cannot link to the vformat_to in a library that GCC built
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstring>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/companions.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/replace.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/platform/files.hpp"

namespace tomomesh::io {
namespace {

namespace fs = std::filesystem;

constexpr mode_t new_file_mode = 0666;  // less the user's umask

fs::path folder_of(const fs::path& path) {
    return path.has_parent_path() ? path.parent_path() : ".";
}

fs::path unused_name_beside(const fs::path& path) {
    static std::atomic<unsigned> serial = 0;
    for (std::error_code ignored;;) {
        fs::path name = folder_of(path) / fmt::format(".tomomesh-{}-{}", getpid(), serial++);
        if (!fs::exists(fs::symlink_status(name, ignored))) return name;
    }
}

}  // namespace

OutputFile::OutputFile(fs::path path, const Progress& progress)
    : path_(std::move(path)), target_(path_), progress_(&progress) {
    struct stat older{};
    const bool replaces = stat(path_.c_str(), &older) == 0;
    if (replaces) {
        if (!S_ISREG(older.st_mode)) {
            throw InputError(to_utf8(path_.native()) +
                             ": cannot be written: it is a folder or a device. Name a file.");
        }
        if (access(path_.c_str(), W_OK) != 0) fail(errno);
        std::error_code error;
        target_ = fs::canonical(path_, error);
        if (error) fail(error.value());
    } else if (errno != ENOENT) {
        fail(errno);
    }
    descriptor_ = platform::open_unnamed(folder_of(target_), new_file_mode);
    if (descriptor_ < 0) {
        temporary_ = unused_name_beside(target_);
        descriptor_ =
            ::open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, new_file_mode);
    }
    if (descriptor_ < 0) fail(errno);
    if (replaces) fchmod(descriptor_, older.st_mode & ACCESSPERMS);
}

OutputFile::~OutputFile() {
    close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const std::string_view part = bytes.substr(0, limits::mebibyte);
        buffer_ += part;
        bytes.remove_prefix(part.size());
        if (buffer_.size() >= limits::mebibyte) flush();
    }
}

void OutputFile::print_arguments(fmt::string_view format, fmt::format_args arguments) {
    fmt::vformat_to(std::back_inserter(buffer_), format, arguments);
    if (buffer_.size() >= limits::mebibyte) flush();
}

void OutputFile::flush() {
    progress_->check();
    for (std::string_view rest = buffer_; !rest.empty();) {
        const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
        if (written < 0 && errno != EINTR) fail(errno);
        if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
    }
    buffer_.clear();
}

void OutputFile::finish() {
    flush();
    // Some file systems admit only now that the disk is full.
    if (fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
}

void OutputFile::fail(int error) const {
    const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
    throw InputError(
        fmt::format("{}: cannot be written: {}. {}", to_utf8(path_.native()), std::strerror(error),
                    full ? "Free some space, or write to another disk."
                         : "Check that the folder exists and that you may write there."));
}

OutputFile& Output::open(const fs::path& path) {
    check_companion(path, path_, options_.inputs);
    return files_.emplace_back(path, *progress_);
}

void Output::adopt(const fs::path& finished, const fs::path& path) {
    OutputFile& file = open(path);
    close(file.descriptor_);
    if (!file.temporary_.empty()) unlink(file.temporary_.c_str());
    file.temporary_ = finished;
    file.descriptor_ = ::open(finished.c_str(), O_WRONLY | O_CLOEXEC);
    if (file.descriptor_ < 0) file.fail(errno);
}

Report Output::publish() {
    for (OutputFile& file : files_) file.finish();
    // The file that was asked for arrives last, since readers reach the other files through it.
    // Writers open the table of names last, and the table must arrive first: it marks the other
    // files as ours, so that a later run may replace an incomplete set.
    std::vector<const OutputFile*> order;
    order.reserve(files_.size());
    for (const OutputFile& file : files_) order.push_back(&file);
    std::ranges::reverse(order);
    std::ranges::stable_partition(order,
                                  [&](const OutputFile* file) { return file->path_ != path_; });
    std::vector<Replacement> replacements;
    for (const OutputFile* file : order) {
        const bool named = !file->temporary_.empty();
        replacements.push_back({named ? "" : platform::link_to(file->descriptor_),
                                named ? file->temporary_ : unused_name_beside(file->target_),
                                file->target_, unused_name_beside(file->target_)});
    }
    const ReplacementResult result = replace_together(replacements);
    if (result.error != 0) order[result.failed]->fail(result.error);
    for (OutputFile& file : files_) {
        file.temporary_.clear();
        if (options_.written != nullptr) options_.written->push_back(file.path_);
    }
    return report_;
}

}  // namespace tomomesh::io
