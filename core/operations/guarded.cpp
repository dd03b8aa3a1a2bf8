#include "tomomesh/operations/guarded.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/active.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

/// A loss of this share of a body is more than a change of its triangles.
constexpr double reported_loss = 0.1;

/// Goes by the volume of a closed region, and by the area of an open one.
void note_shrinkage(const Scene& scene, const std::map<RegionId, analysis::RegionMeasure>& before,
                    Report& report) {
    const auto closed = edit::closed_volumes(scene.surface);
    for (const auto& [id, now] : analysis::measure_regions(scene.surface)) {
        const analysis::RegionMeasure& was = before.at(id);
        const double loss =
            1 - (closed.contains(id) ? now.volume / was.volume : now.area / was.area);
        if (!std::isfinite(loss) || loss < reported_loss) continue;
        report.findings.push_back(
            {"body_shrunk",
             fmt::format("{} lost {:.0f}% of its {}, and has {} of its {} triangles left: give "
                         "--tolerance to hold its shape",
                         scene.legend.region_name(id), 100 * loss,
                         closed.contains(id) ? "volume" : "area", now.triangles, was.triangles)});
    }
}

}  // namespace

Report edit_guarded(Scene& scene, const Selection& selection, const Arguments& arguments,
                    bool bounded, Progress& progress,
                    const std::function<void(edit::Guard&, std::vector<char>& active)>& edit) {
    std::map<RegionId, analysis::RegionMeasure> before;
    Report report = edit_and_compare(scene, arguments, progress, [&](Surface& surface) {
        std::vector<char> active = edit::active_vertices(surface, selection);
        if (selection.empty()) before = analysis::measure_regions(surface);
        edit::Tolerance tolerance = given_tolerance(arguments);
        if (!tolerance && bounded) tolerance = &analysis::PieceScale::detail;
        edit::Guard guard(surface, tolerance, progress);
        // Until it is repaired, a scene does not say what lies in what.
        if (scene.repaired) guard.watch_all_pieces();
        edit(guard, active);
    });
    if (!before.empty()) note_shrinkage(scene, before, report);
    return report;
}

Parameter optional_tolerance_parameter() {
    return positive_parameter(
        "tolerance", "D", "Move the surface no further than this. By default there is no limit.");
}

Parameter rings_parameter() {
    return integer_parameter(
        "rings", "Look at this many rings of neighbours to tell a ridge from a flat part.", 2, 1,
        10);
}

Parameter passes_parameter() {
    return integer_parameter("max-iter", "Make this many passes.", 1, 1, 10000);
}

void repeat_passes(const Arguments& arguments, Progress& progress,
                   const std::function<void()>& pass) {
    const int passes = arguments.integer("max-iter");
    for (int done = 1; done <= passes; ++done) {
        pass();
        progress.update(static_cast<double>(done) / passes);
    }
}

Report edit_edges(Scene& scene, const Selection& selection, const std::string& verb,
                  Progress& progress,
                  const std::function<edit::Verdict(edit::Guard&, Edge)>& edit) {
    std::set<std::array<Vertex, 2>> edges;
    for (const Edge e : selection.surface.level<2>()) edges.insert(scene.surface.vertices(e));
    for (const Triangle t : selection.surface.level<3>()) {
        for (const Edge e : scene.surface.faces(t)) edges.insert(scene.surface.vertices(e));
    }
    if (edges.empty()) throw InputError("select edges or triangles of the surface to " + verb);
    std::vector<edit::Verdict> refusals;
    Report report =
        edit_guarded(scene, selection, {}, false, progress, [&](edit::Guard& guard, auto&) {
            const Surface& surface = guard.surface();
            for (const auto& ends : edges) {
                const Edge e = surface.contains(ends[0]) && surface.contains(ends[1])
                                   ? surface.find(ends)
                                   : Edge{};
                if (const edit::Verdict verdict = e ? edit(guard, e) : edit::Verdict{}; !verdict)
                    refusals.push_back(verdict);
            }
        });
    if (refusals.size() == edges.size()) throw_refusal(verb + " this edge", refusals[0]);
    for (const edit::Verdict& verdict : refusals) {
        report.findings.push_back(
            {"edit_refused",
             fmt::format("did not {} an edge: {}", verb, edit::explain(verdict.refusal)), 1,
             verdict.position});
    }
    return report;
}

void throw_refusal(const std::string& what, const edit::Verdict& verdict) {
    throw InputError(fmt::format("cannot {}: {} at {}", what, edit::explain(verdict.refusal),
                                 to_string(verdict.position)),
                     verdict.position);
}

}  // namespace tomomesh::operations
