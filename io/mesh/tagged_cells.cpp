#include "tomomesh/io/mesh/tagged_cells.hpp"

#include <algorithm>

namespace tomomesh {
namespace {

/// The lowest four corners, which tell a cell from all others.
TetIndices name_of(const CellBlock& block, std::size_t i) {
    TetIndices name{};
    std::ranges::partial_sort_copy(block.cell(i).first(block.type.corners), name);
    return name;
}

}  // namespace

void add_tagged_cells(const std::vector<CellBlock>& mesh, const std::vector<CellBlock>& lists,
                      Draft& draft) {
    int dimension = 0;
    for (const CellBlock& block : mesh) dimension = std::max(dimension, block.type.dimension);
    std::vector<std::pair<TetIndices, std::int32_t>> tagged;
    for (const CellBlock& list : lists) {
        for (std::size_t i = 0; i < list.tags.size(); ++i) {
            if (list.type.dimension == dimension) {
                tagged.emplace_back(name_of(list, i), list.tags[i]);
            } else if (list.type.dimension == 2 && list.tags[i] != unmarked) {
                draft.add_cell(list.type, list.cell(i), list.tags[i]);
            }
        }
    }
    const auto by_name = &std::pair<TetIndices, std::int32_t>::first;
    std::ranges::stable_sort(tagged, {}, by_name);
    for (const CellBlock& block : mesh) {
        for (std::size_t i = 0; i < block.size(); ++i) {
            const TetIndices name = name_of(block, i);
            const auto found = std::ranges::lower_bound(tagged, name, {}, by_name);
            const bool listed = found != tagged.end() && found->first == name;
            draft.add_cell(block.type, block.cell(i),
                           listed ? found->second : (block.tags.empty() ? 0 : block.tags[i]));
        }
    }
}

}  // namespace tomomesh
