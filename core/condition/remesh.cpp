#include "tomomesh/condition/remesh.hpp"

#include <fmt/core.h>

#include "tomomesh/analysis/scales.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/condition/polish.hpp"
#include "tomomesh/condition/relax.hpp"
#include "tomomesh/edit/active.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/edit/shape.hpp"

namespace tomomesh {
namespace {

void check_size(const Surface& surface, const Sizing& sizing, const std::vector<char>& active) {
    constexpr double bytes_per_triangle = 500;
    double triangles = 0;
    for (const Triangle t : surface.all<3>()) {
        const Corners c = surface.vertices(t);
        if (active[c[0].index()] == 0) continue;
        const double size = std::max({sizing.at(c[0]), sizing.at(c[1]), sizing.at(c[2])});
        triangles += area(surface.points(c)) / (0.43 * size * size);
    }
    require_memory(
        triangles * bytes_per_triangle,
        fmt::format("a surface of about {:.2g} triangles", triangles),
        "Give a larger --edge-length, --max-volume or --tolerance, in the input's own unit.");
}

class Remesher {
public:
    Remesher(Guard& guard, Sizing& sizing, std::vector<char>& active, Progress& progress)
        : guard_(guard),
          surface_(guard.surface()),
          sizing_(sizing),
          active_(active),
          progress_(progress) {}

    /// Returns the share of the vertices that came or went.
    double iterate(std::vector<char>& where, Landing landing) {
        sizing_.update();
        check_size(surface_, sizing_, where);
        Resampler resampler(guard_, sizing_, where);
        resampler.on_sweep = [&] { progress_.update(1 - (left_ *= 0.87)); };
        std::size_t edits = resampler.collapse_short_edges();
        if (const std::size_t splits = resampler.split_long_edges(); splits > 0) {
            edits += splits + resampler.collapse_short_edges();
        }
        for (int pass = 0; pass < 3 && 50 * flip_edges(guard_, where) > surface_.size<1>();
             ++pass) {
        }
        const double share = static_cast<double>(edits) / static_cast<double>(surface_.size<1>());
        if (share > 0.05) guard_.rebuild_index();
        relax(guard_, sizing_, where, landing);
        flip_edges(guard_, where);
        return share;
    }

    void polish_all() {
        Resampler resampler(guard_, sizing_, active_);
        polish(guard_, resampler, active_);
    }

    /// A short edge that cannot go, as between two corners, needs small triangles round it.
    bool refine_round_small_features() {
        const auto stubborn = poor_triangles(surface_, active_, 27);
        std::vector<char> near(active_.size());
        std::vector<Vertex> front;
        for (const Corners& c : stubborn) {
            for (std::size_t i = 0; i < 3; ++i) {
                const double length =
                    distance(surface_.position(c[i]), surface_.position(c[(i + 1) % 3]));
                for (const Vertex v : {c[i], c[(i + 1) % 3]})
                    sizing_.limit(v, std::max(1.3 * length, 0.01 * guard_.tolerance()));
                if (std::exchange(near[c[i].index()], 1) == 0) front.push_back(c[i]);
            }
        }
        if (front.empty()) return false;
        for (int ring = 0; ring < 3; ++ring) {
            for (const Vertex v : std::exchange(front, {})) {
                for (const Vertex w : surface_.cover_vertices(v)) {
                    if (active_[w.index()] != 0 && std::exchange(near[w.index()], 1) == 0)
                        front.push_back(w);
                }
            }
        }
        for (int pass = 0; pass < 2; ++pass) iterate(near, Landing::fitted);
        active_.resize(near.size());
        for (std::size_t i = 0; i < near.size(); ++i) active_[i] = std::max(active_[i], near[i]);
        return true;
    }

private:
    Guard& guard_;
    const Surface& surface_;
    Sizing& sizing_;
    std::vector<char>& active_;
    Progress& progress_;
    /// Of the progress. Each sweep takes a share of it, since the first are the longest.
    double left_ = 0.9;
};

void remesh_group(Surface& surface, const Legend& legend, std::vector<char>& active,
                  const RemeshOptions& options, double scale, Progress& progress) {
    progress.begin("Remeshing");
    Guard guard(surface, options.tolerance, progress);
    // Part of the tolerance is kept for bad triangles, or every thin tip would wear away that far.
    guard.hold_within(0.6);
    const auto volumes = closed_volumes(surface);
    Sizing sizing(guard, legend, options.edge_length, options.follow_gaps, scale);
    Remesher remesher(guard, sizing, active, progress);
    progress.update(0.1);
    for (int pass = 1; pass <= 8; ++pass) {
        if (remesher.iterate(active, Landing::on_reference) < 0.2) break;
    }
    remesher.iterate(active, Landing::fitted);
    for (int pass = 0; pass < 2; ++pass) {
        const bool close = 200 * sizing.follow_error() < surface.size<1>();
        remesher.iterate(active, Landing::fitted);
        if (close) break;
    }

    guard.hold_within(1);
    restore_volumes(guard, volumes, active);
    remesher.polish_all();
    for (int round = 0; round < 2 && remesher.refine_round_small_features(); ++round)
        remesher.polish_all();
    restore_volumes(guard, volumes, active);
    if (options.curved) leave_room_for_curves(guard, active);
}

}  // namespace

void remesh(Surface& surface, const Legend& legend, const Selection& selection,
            const RemeshOptions& options, Progress& progress) {
    if (surface.empty()) return;
    const std::vector<char> selected = active_vertices(surface, selection);
    const double detail = detail_length(surface);
    const double tolerance = options.tolerance > 0 ? options.tolerance : detail;
    // The vertices of one group keep their indices while the others are remeshed.
    for (auto& [scale, active] : scale_groups(surface)) {
        std::ranges::transform(active, selected, active.begin(), std::logical_and<>());
        if (std::ranges::count(active, 1) == 0) continue;
        active.resize(surface.index_bound<1>());
        // A tolerance that is already below the scene's detail is not scaled down twice.
        RemeshOptions own = options;
        own.tolerance = std::min(tolerance, scale * std::max(tolerance, detail));
        remesh_group(surface, legend, active, own, scale, progress);
    }
}

}  // namespace tomomesh
