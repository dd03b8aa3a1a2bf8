#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tomomesh::io {

/// One input's bytes, from a file or from memory. A file is mapped rather than copied, and gzip
/// is undone when the bytes are first asked for. Views stay valid as long as the input lives.
class Input {
public:
    /// Opens a file or a folder. The path may go on past a file, as in "cells.h5/labels".
    /// @throws InputError if it is missing, unreadable or too large.
    explicit Input(const std::filesystem::path& path);

    /// Stands for a file of this name, and never touches the disk.
    Input(std::filesystem::path name, std::string_view bytes, std::string part = {});

    const std::filesystem::path& path() const { return path_; }
    bool is_folder() const { return folder_; }
    bool is_on_disk() const { return on_disk_; }

    /// What followed the file's name in the path: one of several images in it. Mostly empty.
    const std::string& part() const { return part_; }

    /// The file's name without its extension and any ".gz".
    std::string stem() const;

    /// The bytes as they are on disk, even if compressed.
    std::string_view stored() const;

    /// The first `count` bytes, or all if there are fewer. An image reader takes its header this
    /// way and then as much as the header promises, since `bytes` refuses strong compression.
    /// @throws InputError if gzip data are damaged.
    std::string_view head(std::size_t count) const;

    /// @throws InputError if gzip data are damaged or grow past the limit for meshes.
    std::string_view bytes() const;

    /// The bytes without a byte-order mark, and as UTF-8 if the mark was that of UTF-16 or UTF-32.
    /// @throws InputError if the file is too large or cannot be decoded, and as `bytes`.
    std::string_view text() const;

    /// The first few thousand characters of `text`, from which to tell the format.
    std::string opening() const;
    bool opening_contains(std::string_view text) const {
        return opening().find(text) != std::string::npos;
    }

    /// Another file in the same folder, if there is one.
    std::optional<Input> beside(const std::filesystem::path& name) const;

    /// Another file by a relative path, which may lead down into other folders.
    std::optional<Input> below(const std::filesystem::path& name) const;

    /// A file within this folder, by a relative path.
    std::optional<Input> inside(const std::filesystem::path& name) const;

    /// The sorted names of the entries of a subfolder; empty if there is no such subfolder.
    std::vector<std::string> names_inside(const std::filesystem::path& folder) const;

    /// The names of all that this file's own folder holds, in order.
    std::vector<std::string> names_beside() const;

    /// The files on disk that `beside` and `below` have found.
    const std::vector<std::filesystem::path>& companions() const;

    /// Gives an input in memory a file to find, by its path from the input's own folder.
    void add_beside(const std::string& name, std::string bytes) {
        others_[name] = std::move(bytes);
    }

    /// Throw an InputError that reads "FILE, PLACE: cause. Advice". The cause is a clause in
    /// lower case with no full stop; the advice is a sentence, and has a general default.
    [[noreturn]] void fail(std::string_view cause, std::string_view advice = {}) const;
    [[noreturn]] void fail_at(std::string_view place, std::string_view cause,
                              std::string_view advice = {}) const;
    [[noreturn]] void fail_at_byte(std::size_t offset, std::string_view cause,
                                   std::string_view advice = {}) const;

    /// Throws as `fail_at` does, with the line of this offset in `text` as the place.
    [[noreturn]] void fail_in_text(std::size_t offset, std::string_view cause,
                                   std::string_view advice = {}) const;

private:
    struct Content;

    std::vector<std::string> names_in(const std::string& start,
                                      const std::filesystem::path& on_disk) const;
    std::optional<Input> find(const std::filesystem::path& name) const;

    std::filesystem::path path_;
    std::string part_;
    std::shared_ptr<Content> content_;
    std::map<std::string, std::string> others_;
    bool folder_ = false;
    bool on_disk_ = false;
};

/// Advice for a file that ends too soon.
inline constexpr std::string_view cut_short = "The file may be cut short: copy or export it again.";

/// A path's extension in lower case, looking past ".gz".
std::string extension_of(const std::filesystem::path& path);

}  // namespace tomomesh::io
