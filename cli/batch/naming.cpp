#include "tomomesh/cli/batch/naming.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/file_names.hpp"

namespace tomomesh::cli {
namespace {

namespace fs = std::filesystem;

fs::path whole_path(const fs::path& input) {
    const fs::path path = fs::absolute(input.empty() ? "." : input).lexically_normal();
    return path.has_filename() ? path : path.parent_path();
}

fs::path shared_folder(const std::set<fs::path>& paths) {
    // The paths are sorted, so a folder that holds the first and the last path holds them all.
    const fs::path first = paths.begin()->parent_path();
    const fs::path last = paths.rbegin()->parent_path();
    fs::path shared;
    for (auto a = first.begin(), b = last.begin(); a != first.end() && b != last.end() && *a == *b;
         ++a, ++b)
        shared /= *a;
    return shared;
}

fs::path name_among(const fs::path& path, const std::set<fs::path>& namesakes) {
    const std::string stem = stem_of(path);
    fs::path folder = path.parent_path().lexically_relative(shared_folder(namesakes));
    const auto is_beside = [&](const fs::path& other) {
        return other != path && other.parent_path() == path.parent_path();
    };
    const std::string file = path.filename();
    if (file != stem && std::ranges::any_of(namesakes, is_beside))
        folder /= file.substr(stem.size() + 1);
    return folder == "." ? fs::path(stem) : folder.lexically_normal() / stem;
}

}  // namespace

std::vector<BatchItem> name_inputs(const std::vector<fs::path>& inputs) {
    std::vector<BatchItem> items;
    std::map<std::string, std::set<fs::path>> by_stem;
    for (const fs::path& input : inputs) {
        const fs::path path = whole_path(input);
        if (by_stem[stem_of(path)].insert(path).second) items.push_back({input, path});
    }
    std::map<fs::path, fs::path> taken;
    for (BatchItem& item : items) {
        item.name = name_among(item.name, by_stem[stem_of(item.name)]);
        if (const auto [other, is_new] = taken.emplace(item.name, item.input); !is_new) {
            throw UsageError(
                fmt::format("{} and {} would both be written as {}. Rename one of them.",
                            other->second.string(), item.input.string(), item.name.string()));
        }
    }
    return items;
}

}  // namespace tomomesh::cli
