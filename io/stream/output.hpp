#pragma once

#include <fmt/core.h>

#include <filesystem>
#include <iterator>
#include <list>
#include <string>
#include <string_view>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/io/options.hpp"
#include "tomomesh/model/report.hpp"

namespace tomomesh::io {

/// A file that is being written out of sight, and leaves no trace unless an Output publishes it.
/// Every failure is an InputError.
class OutputFile {
public:
    OutputFile(std::filesystem::path path, const Progress& progress);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);

    /// `{}` prints a number with the fewest digits that give it back exactly, in any locale.
    template <class... Values>
    void print(fmt::format_string<Values...> format, Values&&... values) {
        print_arguments(format, fmt::make_format_args(values...));
    }

private:
    friend class Output;

    void print_arguments(fmt::string_view format, fmt::format_args arguments);
    void flush();
    void finish();
    [[noreturn]] void fail(int error) const;

    std::filesystem::path path_;       // as the user gave it
    std::filesystem::path target_;     // past any symbolic link
    std::filesystem::path temporary_;  // empty while the file has no name
    const Progress* progress_;
    int descriptor_ = -1;
    std::string buffer_;
};

/// The files of one export, which replace older ones all together or not at all.
class Output {
public:
    Output(std::filesystem::path path, WriteOptions options, const Progress& progress)
        : path_(std::move(path)), options_(std::move(options)), progress_(&progress) {}

    const std::filesystem::path& path() const { return path_; }
    const WriteOptions& options() const { return options_; }
    const Progress& progress() const { return *progress_; }

    /// Starts the file that was asked for, or a companion file at `path`.
    /// @throws UsageError if the companion file may not be replaced.
    OutputFile& open() { return open(path_); }
    OutputFile& open(const std::filesystem::path& path);

    /// Makes a finished file on the same disk part of the output. The file is moved to `path` if
    /// the output is published, and is deleted otherwise.
    void adopt(const std::filesystem::path& finished, const std::filesystem::path& path);

    /// Tells the user something, such as what the format cannot hold.
    void note(std::string kind, std::string message) {
        report_.findings.push_back({std::move(kind), std::move(message)});
    }

    /// Puts all files in place, and returns the notes.
    /// @throws InputError, with the older files in place.
    Report publish();

private:
    std::filesystem::path path_;
    WriteOptions options_;
    const Progress* progress_;
    std::list<OutputFile> files_;
    Report report_;
};

}  // namespace tomomesh::io
