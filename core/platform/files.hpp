#pragma once

#include <filesystem>
#include <string>

namespace tomomesh::platform {

/// Opens a new file in the folder for writing. The file has no name, so it vanishes even if this
/// process is killed. Returns -1 if the file system has no unnamed files, or cannot name them
/// later.
int open_unnamed(const std::filesystem::path& folder, unsigned mode);

/// A path by which this process reaches an open file.
std::string link_to(int descriptor);

}  // namespace tomomesh::platform
