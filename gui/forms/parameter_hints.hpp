#pragma once

#include "tomomesh/gui/document/document.hpp"

// What forms know of parameters beyond their declarations. One that is not listed gets a plain
// field.

namespace tomomesh::gui {

/// The inputs to which a parameter applies.
enum class Needs { anything, image, labels, density, contours, molecule, objects, closing, walls };

/// What fills a field in, besides the keyboard.
enum class FieldMenu { none, regions, region_limits, labels, box, crop, point, values };

struct ParameterHint {
    std::string_view name{};
    const char* group = "";
    Needs needs = Needs::anything;
    const char* when_empty = "";
    FieldMenu field_menu = FieldMenu::none;
};

/// Lies in a table, so hints compare by their addresses in the order in which forms list them.
const ParameterHint& hint_for(const operations::Parameter& parameter);

/// `closes` tells whether the form names any membranes.
bool applies(const operations::Parameter& parameter, const operations::Operation& operation,
             const Document& document, bool closes);

/// Whether it goes with what the form holds, as a radius does with a sphere and not with a box.
bool suits_choices(const operations::Parameter& parameter, const operations::Operation& operation,
                   const operations::Arguments& given);

/// What an empty field stands for, such as "off" or "auto: 12.5".
QString empty_meaning(const operations::Operation& operation,
                      const operations::Parameter& parameter, const Document& document);

}  // namespace tomomesh::gui
