#pragma once

#include <strings.h>

#include <algorithm>
#include <filesystem>

namespace tomomesh {

/// Whether the name ends in ".gz", in either case.
inline bool has_gz(const std::filesystem::path& path) {
    return strcasecmp(path.extension().c_str(), ".gz") == 0;
}

inline std::filesystem::path without_gz(std::filesystem::path path) {
    if (has_gz(path)) path.replace_extension();
    return path;
}

/// A path's last part without its extension and any ".gz". An extension is a letter and perhaps
/// more letters and digits, so "TS_01.10Apx" and "10.000_mito" have none.
inline std::string stem_of(const std::filesystem::path& path) {
    const std::filesystem::path name =
        without_gz(path.has_filename() ? path : path.parent_path()).filename();
    const std::string ending = name.extension();
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    const bool is_extension = ending.size() > 1 && is_letter(ending[1]) &&
                              std::all_of(ending.begin() + 1, ending.end(), [&](char c) {
                                  return is_letter(c) || (c >= '0' && c <= '9');
                              });
    return is_extension ? name.stem() : name;
}

}  // namespace tomomesh
