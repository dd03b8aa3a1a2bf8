#pragma once

#include "tomomesh/gui/drawing/layer.hpp"
#include "tomomesh/gui/drawing/look.hpp"

namespace tomomesh::gui {

/// A triangle that is drawn.
struct Facet {
    std::uint32_t triangle = 0;
    std::uint32_t cell = 0;  // itself, or the tetrahedron that it is drawn for
    std::array<std::uint32_t, 3> corners{};
    RegionId region = outside;  // that it looks like
    bool is_wall = true;        // and not a face within a region
    bool see_through = false;
};

/// One mesh of a scene as it is on show.
struct Drawing {
    static constexpr std::size_t block_size = 64;

    std::shared_ptr<const Scene> scene;
    select::Part part = select::Part::surface;
    Layer layer;
    std::vector<Facet> facets;
    std::vector<Box> blocks;  // round each run of `block_size` facets, which mostly lie together
    std::vector<char> shown;  // for each triangle, or tetrahedron: neither hidden nor cut away

    /// The meaning of the colours: a scale, or else names.
    std::optional<Scale> scale;
    std::vector<std::pair<std::string, Rgb>> key;

    /// Calls `visit(facet, points)` for the facets of each block whose box passes the test.
    template <class Test, class Visit>
    void for_each_facet_in(const Test& test, const Visit& visit) const {
        select::with_mesh(*scene, part, [&](const auto& mesh) {
            const auto at = [&](std::uint32_t v) {
                return mesh.position(mesh.template at_index<1>(v));
            };
            for (std::size_t block = 0; block < blocks.size(); ++block) {
                if (!test(blocks[block])) continue;
                const std::size_t end = std::min(facets.size(), (block + 1) * block_size);
                for (std::size_t i = block * block_size; i < end; ++i) {
                    const auto& c = facets[i].corners;
                    visit(facets[i], TrianglePoints{at(c[0]), at(c[1]), at(c[2])});
                }
            }
        });
    }
};

/// A cut keeps or hides each element whole, unless it is flat. Then the facets reach beyond it.
Drawing draw(const std::shared_ptr<const Scene>& scene, select::Part part, const Extents& extents,
             const Look& look);

}  // namespace tomomesh::gui
