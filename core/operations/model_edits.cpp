#include "tomomesh/operations/model_edits.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/active.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/modelling/touching.hpp"
#include "tomomesh/operations/legend_edits.hpp"
#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::operations {
namespace {

using modelling::Regions;

/// The regions that these objects became in repair, which may renumber regions and divide an object
/// into its pieces.
Regions regions_from(const Regions& objects, const Legend& before, const Legend& after) {
    Regions regions;
    for (const RegionId id : objects) {
        const std::string& object = before.regions.at(id).object;
        const bool is_whole_object =
            !object.empty() && std::ranges::count(before.regions, object, [](const auto& row) {
                                   return row.second.object;
                               }) == 1;
        const std::size_t found = regions.size();
        for (const auto& [other, region] : after.regions) {
            if (is_whole_object ? region.object == object
                                : after.region_name(other) == before.region_name(id))
                regions.insert(other);
        }
        if (regions.size() > found) continue;
        throw InputError(before.region_name(id) +
                         " encloses no volume of its own. Repair the scene, and choose a region.");
    }
    return regions;
}

}  // namespace

Parameter region_parameter(std::string name, std::string help, bool required) {
    return text_parameter(std::move(name), "REGION", std::move(help), required);
}

Parameter overlap_parameter() {
    return choice_parameter("overlap",
                            "If the object overlaps another body: fail (refuse); give the overlap "
                            "to the smaller of the two, as repair does (smaller); give it to this "
                            "object (take); or leave it to the other body (yield).",
                            {"refuse", "smaller", "take", "yield"});
}

Parameter rotate_parameter() {
    return of_length(
        point_parameter("rotate", "Turn by these degrees about x, then about y, then about z."), 0);
}

modelling::Overlap overlap_of(const Arguments& arguments) {
    const std::vector<std::string> choices = overlap_parameter().choices;
    return static_cast<modelling::Overlap>(
        std::ranges::find(choices, arguments.get<std::string>("overlap")) - choices.begin());
}

Vec3 point_of(const Arguments& arguments, const std::string& name, const Vec3& otherwise) {
    if (!arguments.has(name)) return otherwise;
    const auto& n = arguments.get<std::vector<double>>(name);
    return {n[0], n[1], n[2]};
}

std::string new_name_of(const Arguments& arguments, const Legend& legend) {
    if (!arguments.has("name")) return {};
    const auto& name = arguments.get<std::string>("name");
    check_name(name);
    for (const auto& row : legend.regions) {
        if (legend.region_name(row.first) == name)
            throw InputError("the name \"" + name + "\" is taken. Choose another.");
    }
    return name;
}

ModelEdit::ModelEdit(Scene& scene, Progress& progress)
    : scene_(scene), progress_(progress), report_(ensure_extracted(scene, {}, progress)) {
    if (scene.surface.empty())
        throw InputError("there is no surface to work on. Open a file that holds faces.");
    if (!scene.volume.empty())
        note({{"volume_dropped", "dropped the tetrahedra, since their walls were edited"}});
}

Regions ModelEdit::named(const Arguments& arguments, const std::string& name) const {
    if (!arguments.has(name)) return {};
    const auto& text = arguments.get<std::string>(name);
    const Regions regions = rules::regions_named(scene_.legend, text);
    if (regions.contains(outside))
        throw InputError(
            "the outside is not a region, so it cannot be edited. Add a box round the scene "
            "first.");
    return regions;
}

Regions ModelEdit::chosen(const Arguments& arguments, const Selection& selection) const {
    if (arguments.has("region")) return named(arguments, "region");
    if (selection.empty()) throw UsageError("give a --region, or select a part of one");
    const Surface& surface = scene_.surface;
    const std::vector<char> active = edit::active_vertices(surface, selection);
    const modelling::Layout layout(surface, scene_.legend);
    // A vertex on a junction belongs to several bodies. So the wholly selected triangles decide,
    // and partly selected triangles count only if those give no body.
    std::array<Regions, 2> regions;
    for (const Triangle t : surface.all<3>()) {
        const auto corners = std::ranges::count_if(
            surface.vertices(t), [&](Vertex v) { return active[v.index()] != 0; });
        if (corners > 0) regions[corners == 3 ? 0 : 1].insert(layout.inner_of(surface.wall(t)));
    }
    for (Regions& found : regions) {
        found.erase(outside);
        if (!found.empty()) return found;
    }
    throw InputError("the selection lies on no body. Select a part of a closed surface.");
}

void ModelEdit::repair(const std::vector<Regions*>& sets) {
    if (!scene_.repaired) {
        const Legend before = scene_.legend;
        note(run_part("repair", scene_, {}, progress_).findings);
        for (Regions* set : sets) *set = regions_from(*set, before, scene_.legend);
    }
    layout_.emplace(scene_.surface, scene_.legend);
    for (const Regions* set : sets) {
        for (const RegionId id : *set) {
            if (layout_->volumes().contains(id)) continue;
            throw InputError("the hole \"" + scene_.legend.region_name(id) +
                             "\" became part of the outside when the mesh was made. Go back to "
                             "before that step to change it.");
        }
    }
}

std::optional<modelling::Body> ModelEdit::take_overlapping(const Regions& objects) {
    if (scene_.repaired) return {};
    TriangleList others = flatten(scene_.surface);
    std::vector<char> is_own(others.size());
    for (std::size_t i = 0; i < others.size(); ++i) {
        const Wall& wall = others.walls[i];
        is_own[i] = static_cast<char>(objects.contains(wall.back));
        // A wall with a region on both sides has been through repair, so its object has no overlap.
        if (wall.front != outside && (is_own[i] != 0 || objects.contains(wall.front))) return {};
    }
    if (std::ranges::none_of(
            crossing_pairs(others.points, others.triangles, progress_),
            [&](const IndexPair& pair) { return is_own[pair.first] != is_own[pair.second]; }))
        return {};
    TriangleList own = others;
    own.keep(is_own);
    std::ranges::transform(is_own, is_own.begin(), std::logical_not<>());
    others.keep(is_own);
    Scene alone;
    alone.surface = build_surface(own);
    alone.legend = scene_.legend;
    drop_unused(alone.legend, alone.surface);
    note(run_part("repair", alone, {}, progress_).findings);
    scene_.surface = build_surface(others);
    drop_unused(scene_.legend, scene_.surface);
    return modelling::Body{flatten(alone.surface), alone.legend};
}

modelling::Body ModelEdit::take(Regions objects, bool with_contents) {
    if (std::optional<modelling::Body> body = take_overlapping(objects)) {
        repair();
        modelling::enter_body(*body, scene_.legend, "");
        return *std::move(body);
    }
    repair({&objects});
    if (with_contents) objects = layout().with_contents(objects);
    modelling::Body body = modelling::copy_body(scene_.surface, scene_.legend, layout(), objects);
    modelling::remove_regions(scene_.surface, layout(), objects);
    vacated_.merge(objects);
    return body;
}

modelling::Body ModelEdit::copy(Regions objects, const std::vector<Regions*>& sets) {
    std::optional<modelling::Body> body;
    if (!scene_.repaired) {
        Scene trial = scene_;
        body = ModelEdit(trial, progress_).take_overlapping(objects);
    }
    std::vector<Regions*> all = sets;
    if (!body) all.push_back(&objects);
    repair(all);
    if (body) return *std::move(body);
    return modelling::copy_body(scene_.surface, scene_.legend, layout(),
                                layout().with_contents(objects));
}

Report ModelEdit::finish() {
    if (scene_.surface.empty())
        throw InputError("nothing would be left of the scene. Keep at least one region.");
    report_.append(modelling::settle_walls(scene_.surface, scene_.legend, layout()));
    for (const auto& [id, volume] : layout().volumes()) {
        if (!scene_.legend.regions.contains(id)) vacated_.insert(id);
    }
    note(modelling::part_touching_walls(scene_.surface, layout().box_of(vacated_), progress_));
    report_.figures.push_back({"triangles", static_cast<double>(scene_.surface.size<3>())});
    scene_.surface_changed();
    return std::move(report_);
}

void require_change(const Report& report, const std::string& otherwise) {
    if (report.volumes.empty()) throw InputError(otherwise);
}

}  // namespace tomomesh::operations
