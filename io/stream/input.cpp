#include "tomomesh/io/stream/input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <list>
#include <set>
#include <vector>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/file_names.hpp"
#include "tomomesh/io/stream/compression/inflate.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

std::string_view without_byte_order_mark(std::string_view text) {
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    while (text.starts_with(mark)) text.remove_prefix(mark.size());
    return text;
}

std::string file_size_fault(std::size_t limit) {
    return fmt::format("the file is larger than the limit of {} GiB", limit >> 30);
}

}  // namespace

struct Input::Content {
    std::string_view stored;
    std::shared_ptr<void> mapping;
    std::vector<char> copy;           // of the exact size, so that a sanitizer sees any overrun
    std::list<std::string> unpacked;  // ever longer beginnings, kept for the views into them
    bool all_unpacked = false;
    std::optional<DecodedText> decoded;
    std::vector<std::filesystem::path> companions;
};

Input::Input(const std::filesystem::path& path)
    : path_(path), content_(std::make_shared<Content>()), on_disk_(true) {
    const auto cannot_open = [&](int error) {
        fail(fmt::format("cannot be opened: {}", std::strerror(error)),
             "Check the name, the folder and the permissions.");
    };
    struct stat status{};
    while (stat(path_.c_str(), &status) != 0) {
        if (errno != ENOTDIR || !path_.has_relative_path()) cannot_open(errno);
        part_ = path_.filename().native() + (part_.empty() ? "" : "/") + part_;
        path_ = path_.parent_path();
    }
    folder_ = S_ISDIR(status.st_mode);
    if (folder_) return;
    if (!S_ISREG(status.st_mode)) fail("this is not an ordinary file", "Save it to a file first.");
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size > limits::file_bytes)
        fail(file_size_fault(limits::file_bytes), "Crop or bin it first.");
    if (size == 0) return;

    const int descriptor = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) cannot_open(errno);
    void* const start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    const int error = errno;
    close(descriptor);
    if (start == MAP_FAILED) cannot_open(error);
    content_->mapping.reset(start, [size](void* p) { munmap(p, size); });
    content_->stored = {static_cast<const char*>(start), size};
}

Input::Input(std::filesystem::path name, std::string_view bytes, std::string part)
    : path_(std::move(name)), part_(std::move(part)), content_(std::make_shared<Content>()) {
    content_->copy.assign(bytes.begin(), bytes.end());
    content_->stored = {content_->copy.data(), bytes.size()};
}

std::string Input::stem() const {
    return stem_of(path_);
}

std::string_view Input::stored() const {
    return content_->stored;
}

std::string_view Input::head(std::size_t count) const {
    Content& c = *content_;
    if (!is_gzip(c.stored)) return c.stored.substr(0, count);
    if (!c.all_unpacked && (c.unpacked.empty() || c.unpacked.back().size() < count)) {
        c.unpacked.push_back(inflate_bytes(*this, c.stored, std::min(count, limits::file_bytes)));
        c.all_unpacked = c.unpacked.back().size() < count;
    }
    return std::string_view(c.unpacked.back()).substr(0, count);
}

std::string_view Input::bytes() const {
    Content& c = *content_;
    if (!is_gzip(c.stored)) return c.stored;
    if (!c.all_unpacked) {
        c.unpacked.push_back(inflate_bytes(*this, c.stored, limits::text_bytes + 1, true));
        if (c.unpacked.back().size() > limits::text_bytes)
            fail(file_size_fault(limits::text_bytes));
        c.all_unpacked = true;
    }
    return c.unpacked.back();
}

std::string_view Input::text() const {
    if (bytes().size() > limits::text_bytes) {
        fail(file_size_fault(limits::text_bytes), "Split it, or make it coarser.");
    }
    constexpr std::string_view advice = "Save the file as UTF-8 text.";
    std::optional<DecodedText>& decoded = content_->decoded;
    if (!decoded) decoded = decode_wide(bytes());
    if (decoded && decoded->bytes_read < bytes().size()) {
        fail_at_byte(decoded->bytes_read,
                     "the text is not the UTF-16 or UTF-32 that its byte-order mark announces",
                     advice);
    }
    if (const std::size_t zero = head(2).find('\0'); !decoded && zero != std::string_view::npos) {
        fail_at_byte(zero, "the file is binary, or is UTF-16 or UTF-32 without a byte-order mark",
                     advice);
    }
    return without_byte_order_mark(decoded ? decoded->text : bytes());
}

std::string Input::opening() const {
    constexpr std::size_t opening_bytes = 8192;  // reaches past the comments before a keyword
    const std::string_view start = head(opening_bytes);
    const std::optional<DecodedText> decoded = decode_wide(start);
    // A binary file may start like a byte-order mark, and must not then seem empty.
    return std::string(
        without_byte_order_mark(decoded && !decoded->text.empty() ? decoded->text : start));
}

std::optional<Input> Input::find(const std::filesystem::path& name) const {
    const std::filesystem::path other = path_.parent_path() / name;
    if (on_disk_) {
        std::error_code ignored;
        if (!std::filesystem::is_regular_file(other, ignored)) return {};
        return Input(other);
    }
    const auto found = others_.find(name);
    if (found == others_.end()) return {};
    return Input(other, found->second);
}

std::optional<Input> Input::beside(const std::filesystem::path& name) const {
    return below(name.filename());
}

std::optional<Input> Input::below(const std::filesystem::path& name) const {
    const std::filesystem::path way = name.lexically_normal();
    if (way.empty() || way.is_absolute() || *way.begin() == "..") return {};
    std::optional<Input> other = find(way);
    if (other && on_disk_ && other->path_ != path_ &&
        std::ranges::count(companions(), other->path_) == 0)
        content_->companions.push_back(other->path_);
    return other;
}

std::optional<Input> Input::inside(const std::filesystem::path& name) const {
    return find(path_.filename() / name.relative_path());
}

std::vector<std::string> Input::names_inside(const std::filesystem::path& folder) const {
    return names_in(path_.filename() / folder / "", folder_ ? path_ / folder : "");
}

std::vector<std::string> Input::names_beside() const {
    return names_in("", on_disk_ ? std::filesystem::absolute(path_).parent_path() : "");
}

/// Lists the names that follow `start` in the paths of the files in memory, and the names in the
/// folder `on_disk`, if a folder is given.
std::vector<std::string> Input::names_in(const std::string& start,
                                         const std::filesystem::path& on_disk) const {
    std::set<std::string> names;
    for (const auto& [name, bytes] : others_) {
        if (name.starts_with(start))
            names.insert(name.substr(start.size(), name.find('/', start.size()) - start.size()));
    }
    std::error_code ignored;  // the caller says what it misses
    for (auto entry = std::filesystem::directory_iterator(on_disk, ignored);
         entry != std::filesystem::directory_iterator(); entry.increment(ignored))
        names.insert(entry->path().filename());
    return {names.begin(), names.end()};
}

const std::vector<std::filesystem::path>& Input::companions() const {
    return content_->companions;
}

void Input::fail(std::string_view cause, std::string_view advice) const {
    fail_at({}, cause, advice);
}

void Input::fail_at(std::string_view place, std::string_view cause, std::string_view advice) const {
    if (advice.empty()) advice = "Check that the extension fits the content, or export it again.";
    throw InputError(
        to_utf8(fmt::format("{}{}{}: {}. {}", (part_.empty() ? path_ : path_ / part_).native(),
                            place.empty() ? "" : ", ", place, cause, advice)));
}

void Input::fail_at_byte(std::size_t offset, std::string_view cause,
                         std::string_view advice) const {
    fail_at(fmt::format("byte {}", offset), cause, advice);
}

void Input::fail_in_text(std::size_t offset, std::string_view cause,
                         std::string_view advice) const {
    const std::string_view before = text().substr(0, offset);
    std::size_t line = 1;
    char last = 0;
    for (const char c : before) {
        if (c == '\r' || (c == '\n' && last != '\r')) ++line;
        last = c;
    }
    fail_at(fmt::format("line {}", line), cause, advice);
}

std::string extension_of(const std::filesystem::path& path) {
    return lower_case(without_gz(path).extension().native());
}

}  // namespace tomomesh::io
