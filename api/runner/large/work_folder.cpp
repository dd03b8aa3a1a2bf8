#include "tomomesh/runner/large/work_folder.hpp"

#include <fmt/core.h>

#include <fstream>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::runner {
namespace {

namespace fs = std::filesystem;

/// The file that shows a folder to be ours, and tells what its work is.
constexpr const char* key_file = "tomomesh-blocks";

[[noreturn]] void fail_on_disk(const fs::path& path, const std::error_code& error) {
    throw InputError(
        fmt::format("{}: {}. Make room beside the output or allow writing there, and run the same "
                    "command again.",
                    path.string(), error.message()));
}

}  // namespace

bool WorkFolder::has(const std::string& name) const {
    std::error_code ignored;
    return fs::exists(path(name), ignored);
}

std::string WorkFolder::read(const std::string& name, std::size_t most) const {
    std::error_code error;
    const std::size_t size = fs::file_size(path(name), error);
    std::string bytes(error ? 0 : std::min(size, most), '\0');
    std::ifstream file(path(name), std::ios::binary);
    if (!file.read(bytes.data(), std::ssize(bytes))) fail_as_damaged(*this, name);
    return bytes;
}

void WorkFolder::write(const std::string& name, std::string_view bytes) const {
    const fs::path partial = path(name + ".partial");
    std::ofstream file(partial, std::ios::binary);
    file << bytes;
    file.close();
    if (!file) fail_on_disk(partial, {errno, std::generic_category()});
    std::error_code error;
    fs::rename(partial, path(name), error);
    if (error) fail_on_disk(partial, error);
}

void WorkFolder::remove(const std::string& name) const {
    std::error_code ignored;  // what stays costs only room
    fs::remove(path(name), ignored);
}

bool WorkFolder::is_for(const std::string& key) const {
    return has(key_file) && read(key_file) == key;
}

void WorkFolder::begin(const std::string& key) const {
    std::error_code error;
    remove(std::string(key_file) + ".partial");
    if (fs::exists(folder_, error) && !has(key_file) && !fs::is_empty(folder_, error)) {
        throw InputError(
            folder_.string() +
            " is in the way of the folder for the blocks. Move it, or name another output.");
    }
    discard();
    fs::create_directory(folder_, error);
    if (error) fail_on_disk(folder_, error);
    write(key_file, key);
}

void WorkFolder::discard() const {
    if (!has(key_file)) return;
    write(key_file, "");  // a kill in between leaves a folder that is ours, and fits no work
    std::error_code ignored;
    for (const fs::path& file : fs::directory_iterator(folder_, ignored)) {
        if (file.filename() != key_file) fs::remove(file, ignored);
    }
    remove(key_file);
    fs::remove(folder_, ignored);
}

double WorkFolder::free_space() const {
    std::error_code ignored;  // the answer is then the largest number
    return static_cast<double>(fs::space(folder_, ignored).available);
}

void fail_as_damaged(const WorkFolder& folder, const std::string& name) {
    throw InputError(folder.path(name).string() +
                     " is missing or damaged. Delete its folder, and start again.");
}

}  // namespace tomomesh::runner
