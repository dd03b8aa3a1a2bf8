#include "tomomesh/geometry/search/trial_moves.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"

namespace tomomesh {

bool undo_offenders(const TrialMoves& moves, const Progress& progress) {
    constexpr std::size_t boxes_per_task = 4096;  // A box is little work.
    for (int round = 0; round < moves.most_rounds; ++round) {
        std::vector<Box> boxes(moves.begin_round());
        if (boxes.empty()) return true;
        parallel_for(
            boxes.size(),
            [&](std::size_t t) {
                boxes[t] = bounds(moves.facet(static_cast<std::uint32_t>(t)).points);
            },
            boxes_per_task);
        const BoxTree tree(boxes);
        const auto crossing = collect_close_pairs<std::uint32_t>(
            tree, moves.may_cross, moves.facet, progress,
            [](const IndexPair& pair, const Facet& a, const Facet& b, auto& found) {
                if (triangles_cross(a.ids, a.points, b.ids, b.points))
                    found.insert(found.end(), {pair.first, pair.second});
            });
        if (!moves.undo(crossing, tree)) return crossing.empty();
    }
    return false;
}

}  // namespace tomomesh
