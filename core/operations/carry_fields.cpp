#include "tomomesh/operations/carry_fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/measure/sampler.hpp"

namespace tomomesh::operations {
namespace {

/// Appends to `carried` each of the old mesh's `fields` that is not there yet. Adds the names of
/// the fields that had to be interpolated to `changed`.
template <class Old, class New>
void carry(const Old& old, const std::vector<Field>& fields, const New& mesh,
           std::vector<Field>& carried, std::set<std::string>& changed, const Progress& progress) {
    std::vector<const Field*> missing;
    for (const Field& field : fields) {
        if (std::ranges::count(carried, field.name, &Field::name) == 0) missing.push_back(&field);
    }
    if (missing.empty() || old.empty() || mesh.empty()) return;
    std::vector<measure::Blend> blends(mesh.template index_bound<1>());
    std::vector<Vertex> moved;
    for (const Vertex v : mesh.template all<1>()) {
        const Vertex same = old.find(std::array{mesh.key(v)});
        if (same && old.position(same) == mesh.position(v)) {
            blends[v.index()] = {{same}, {1}};
        } else {
            moved.push_back(v);
        }
    }
    if (!moved.empty()) {
        const measure::Sampler sampler(old);
        parallel_for(moved.size(), [&](std::size_t i) {
            progress.check();
            blends[moved[i].index()] = sampler.at(mesh.position(moved[i]));
        });
    }
    for (const Field* field : missing) {
        Field& copy = carried.emplace_back(Field{field->name, {}, field->length_power});
        for (const measure::Blend& blend : blends) copy.values.push_back(blend.of(*field));
        if (!moved.empty()) changed.insert(field->name);
    }
}

}  // namespace

Report carry_fields(const Scene& before, Scene& after, const Progress& progress) {
    std::set<std::string> changed;
    // Without fields on the tetrahedra, their complex need not be built.
    const bool has_inner_fields = !before.volume_fields.empty();
    if (has_inner_fields) {
        carry(*before.volume, before.volume_fields, *after.volume, after.volume_fields, changed,
              progress);
    }
    carry(before.surface, before.surface_fields, after.surface, after.surface_fields, changed,
          progress);
    if (has_inner_fields && after.volume.empty()) {
        carry(*before.volume, before.volume_fields, after.surface, after.surface_fields, changed,
              progress);
    }
    if (changed.empty()) return {};
    return {{{"fields_interpolated",
              fmt::format("interpolated the vertex values ({}) where vertices changed; values that "
                          "depend on the shape, such as curvature, should be measured again",
                          fmt::join(changed, ", ")),
              changed.size()}}};
}

}  // namespace tomomesh::operations
