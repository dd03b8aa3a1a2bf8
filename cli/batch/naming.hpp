#pragma once

#include <filesystem>
#include <vector>

namespace tomomesh::cli {

/// An input of a batch, and the path of its results below the output folder, without an extension.
struct BatchItem {
    std::filesystem::path input;
    std::filesystem::path name;
};

/// Names each input after its stem. Inputs that share a stem are put in folders, named after the
/// parts of their paths that differ or, within one folder, after their extensions. An input that is
/// named twice counts once.
/// @throws UsageError if two still have the same name.
std::vector<BatchItem> name_inputs(const std::vector<std::filesystem::path>& inputs);

}  // namespace tomomesh::cli
