#pragma once

#include <filesystem>
#include <vector>

// The further files that go with an output, such as an XDMF's data. Nobody named them, so they
// may replace only what an earlier export left there.

namespace tomomesh::io {

/// @throws UsageError if writing `companion` for `output` would replace one of the inputs, or a
///         file that we did not write.
void check_companion(const std::filesystem::path& companion, const std::filesystem::path& output,
                     const std::vector<std::filesystem::path>& inputs);

/// The same before long work, for those companions that the output's name alone calls for.
void check_companions(const std::filesystem::path& output,
                      const std::vector<std::filesystem::path>& inputs);

/// The HDF5 file of an output is the output itself or, for an XDMF, the one of its stem, where
/// DOLFINx always looks. So two outputs can have the same. Does nothing for other formats.
/// @throws UsageError if another output has it, unless it holds these `bytes` already.
void refuse_shared_data(const std::filesystem::path& output, std::string_view bytes = {});

}  // namespace tomomesh::io
