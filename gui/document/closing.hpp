#pragma once

#include "tomomesh/extract/label_image.hpp"
#include "tomomesh/gui/document/document.hpp"

// What the window knows about membranes, and how a click corrects their closing.

namespace tomomesh::gui {

/// One line of the list of labels.
struct LabelRow {
    RegionId number = outside;
    std::string name{};
    std::string key{};  // by which a list names it
    const Source* source = nullptr;
    LabelSize size{};  // under its file's own number
    bool is_thin = false;
};

/// The labels of all images on the grid of the first label image.
std::vector<LabelRow> label_rows(const std::vector<SurveyedImage>& images);

/// The numbers of the labels that some lists name; none if they cannot be read.
std::set<RegionId> labels_named(const std::vector<SurveyedImage>& images,
                                const std::vector<std::string>& lists);

/// A place in the slice, and the name of the region that it lies in, if any.
struct Click {
    Vec3 position{};
    std::string region{};
};

/// What clicks say of their places: each is a compartment, is outside, or both are one compartment.
/// The places of a stroke are membrane, or are none.
enum class CorrectionKind { compartment, outside, join, pen, eraser };

struct Correction {
    CorrectionKind kind = CorrectionKind::compartment;
    std::vector<Click> clicks{};
    std::size_t axis = 2;  // across the slice
    double radius = 0;     // of the eraser
};

/// The values of --inside, --outside, --draw and --erase that add a correction to those of a step.
operations::Arguments corrected(const operations::Step* step, const Correction& correction,
                                const Legend& legend);

}  // namespace tomomesh::gui
