#pragma once

#include "tomomesh/modelling/objects.hpp"
#include "tomomesh/operations/operation.hpp"

// What the modelling operations share. They need a repaired surface, so they first repair a surface
// that is not.

namespace tomomesh::operations {

/// A parameter that names regions, and may hold "*" as in a rule. The window's forms recognize it
/// by the placeholder "REGION".
Parameter region_parameter(std::string name, std::string help, bool required = false);
Parameter overlap_parameter();
Parameter rotate_parameter();

modelling::Overlap overlap_of(const Arguments& arguments);
Vec3 point_of(const Arguments& arguments, const std::string& name, const Vec3& otherwise = {});

/// The argument "name", for a new region; empty if it is not given.
/// @throws UsageError if the name is not valid; InputError if it is taken.
std::string new_name_of(const Arguments& arguments, const Legend& legend);

/// One modelling step on a scene. The constructor extracts the surface if need be, and the step
/// must end with `finish`.
class ModelEdit {
public:
    /// @throws InputError if there is no surface.
    ModelEdit(Scene& scene, Progress& progress);

    /// The regions that the argument names; none if it is not given.
    /// @throws InputError if there is no such region.
    modelling::Regions named(const Arguments& arguments, const std::string& name) const;

    /// The objects that the argument "region" names or, without that argument, the objects on which
    /// the selection lies.
    /// @throws UsageError if there is neither.
    modelling::Regions chosen(const Arguments& arguments, const Selection& selection) const;

    /// Repairs the scene, unless it is repaired already. Repair may renumber and divide regions, so
    /// each of `sets` is updated to the regions that its members became. Afterwards `layout` may be
    /// called.
    void repair(const std::vector<modelling::Regions*>& sets = {});

    /// If the scene is not repaired and these objects overlap others, removes the objects and
    /// returns them whole, before repair can give the overlap to another object. Must be called
    /// before `repair`.
    std::optional<modelling::Body> take_overlapping(const modelling::Regions& objects);

    /// Repairs the scene, and takes these objects out of it. They keep their numbers.
    modelling::Body take(modelling::Regions objects, bool with_contents);

    /// Like `take`, but returns a copy and leaves the objects in the scene. `sets` are as for
    /// `repair`.
    modelling::Body copy(modelling::Regions objects,
                         const std::vector<modelling::Regions*>& sets = {});

    /// The layout of the repaired scene, as it was before the edit.
    const modelling::Layout& layout() const { return *layout_; }

    void note(const std::vector<Finding>& findings) { report_.append({findings}); }

    /// Brings the markers and the legend up to date, and drops the tetrahedra.
    /// @throws InputError if nothing is left.
    Report finish();

private:
    Scene& scene_;
    Progress& progress_;
    std::optional<modelling::Layout> layout_;
    modelling::Regions vacated_;  // the regions that were moved away or removed
    Report report_;
};

/// @throws InputError, with this message, unless a step has changed the volume of a region.
void require_change(const Report& report, const std::string& otherwise);

}  // namespace tomomesh::operations
