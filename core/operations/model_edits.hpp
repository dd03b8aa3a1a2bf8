#pragma once

#include "tomomesh/modelling/objects.hpp"
#include "tomomesh/operations/operation.hpp"

// What the operations that model share. They work on a repaired surface, and repair any other
// first.

namespace tomomesh::operations {

/// Forms know it by its placeholder, "REGION". It may hold "*", as in a rule.
Parameter region_parameter(std::string name, std::string help, bool required = false);
Parameter overlap_parameter();
Parameter rotate_parameter();

modelling::Overlap overlap_of(const Arguments& arguments);
Vec3 point_of(const Arguments& arguments, const std::string& name, const Vec3& otherwise = {});

/// The "name" of a new region; empty if there is none.
/// @throws UsageError if it is no name; InputError if it is taken.
std::string new_name_of(const Arguments& arguments, const Legend& legend);

/// One modelling step on a scene. It begins by extracting the surface, and must be finished.
class ModelEdit {
public:
    /// @throws InputError if there is no surface.
    ModelEdit(Scene& scene, Progress& progress);

    /// The regions that the argument names; none if it is not given.
    /// @throws InputError if there is no such region.
    modelling::Regions named(const Arguments& arguments, const std::string& name) const;

    /// The objects that "region" names or, without it, that the selection lies on.
    /// @throws UsageError if there is neither.
    modelling::Regions chosen(const Arguments& arguments, const Selection& selection) const;

    /// Repairs the scene, unless it is repaired. The sets then hold the regions that have come of
    /// theirs, and `layout` may be called.
    void repair(const std::vector<modelling::Regions*>& sets = {});

    /// If the scene is not repaired and these objects overlap others, takes them out as they were
    /// drawn, before repair can give the overlap away. Must precede `repair`.
    std::optional<modelling::Body> take_overlapping(const modelling::Regions& objects);

    /// Repairs the scene, and takes these objects out of it. They keep their numbers.
    modelling::Body take(modelling::Regions objects, bool with_contents);

    /// The same, but leaves them in the scene.
    modelling::Body copy(modelling::Regions objects,
                         const std::vector<modelling::Regions*>& sets = {});

    /// Of the repaired scene, as it was before the edit.
    const modelling::Layout& layout() const { return *layout_; }

    void note(const std::vector<Finding>& findings) { report_.append({findings}); }

    /// Brings the markers and the legend up to date, and drops the tetrahedra.
    /// @throws InputError if nothing is left.
    Report finish();

private:
    Scene& scene_;
    Progress& progress_;
    std::optional<modelling::Layout> layout_;
    modelling::Regions vacated_;  // that have left their places
    Report report_;
};

/// @throws InputError, with this message, unless a step has changed the volume of a region.
void require_change(const Report& report, const std::string& otherwise);

}  // namespace tomomesh::operations
