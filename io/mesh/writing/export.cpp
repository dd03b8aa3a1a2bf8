#include "tomomesh/io/mesh/writing/export.hpp"

#include <algorithm>
#include <charconv>

namespace tomomesh::io {

TetList first_order(const Tetrahedra& volume) {
    TetList list = *volume.list();
    list.points.resize(volume.vertex_count());
    list.tet_edge_nodes.clear();
    list.triangle_edge_nodes.clear();
    return list;
}

Blocks blocks_of(const std::vector<std::int32_t>& tags) {
    Blocks blocks;
    for (std::size_t i = 0; i < tags.size(); ++i) blocks[tags[i]].push_back(i);
    return blocks;
}

CellNodes::CellNodes(const TetList& list, int dimension, std::size_t cell) {
    const auto append = [&](const auto& rows) {
        if (rows.empty()) return;
        for (const std::uint32_t node : rows[cell]) nodes_[size_++] = node;
    };
    if (dimension == 3) {
        append(list.tets);
        append(list.tet_edge_nodes);
    } else {
        append(list.triangles);
        append(list.triangle_edge_nodes);
    }
}

void CellNodes::write(OutputFile& file, std::uint32_t first, std::string_view separator) const {
    std::array<char, 16> digits{};
    for (std::size_t i = 0; i < size_; ++i) {
        file.write(separator);
        file.write(
            {digits.data(), std::to_chars(digits.begin(), digits.end(), nodes_[i] + first).ptr});
    }
}

FaceMarkers::FaceMarkers(const TetList& list) : on_wall_(list.points.size()) {
    for (std::size_t i = 0; i < list.triangles.size(); ++i) {
        marked_.emplace_back(list.triangles[i], list.markers[i]);
        std::ranges::sort(marked_.back().first);
        for (const std::uint32_t corner : list.triangles[i]) on_wall_[corner] = 1;
    }
    std::ranges::sort(marked_);
}

MarkerId FaceMarkers::of(const TriangleIndices& face) const {
    if (on_wall_[face[0]] == 0 || on_wall_[face[1]] == 0 || on_wall_[face[2]] == 0) return unmarked;
    const auto found = std::ranges::lower_bound(marked_, std::pair(face, unmarked));
    return found != marked_.end() && found->first == face ? found->second : unmarked;
}

TriangleIndices face_without(const TetIndices& tet, std::size_t corner) {
    return {tet[corner == 0 ? 1 : 0], tet[corner <= 1 ? 2 : 1], tet[corner == 3 ? 2 : 3]};
}

}  // namespace tomomesh::io
