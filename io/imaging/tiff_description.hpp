#pragma once

#include "tomomesh/model/image.hpp"

namespace tomomesh {

/// What ImageJ, OME or Amira wrote into a TIFF file's description.
struct TiffDescription {
    std::optional<Grid> placement{};
    std::string unit{};
    bool lacks_z_spacing = false;  // it was taken to equal that in x

    std::size_t images = 0;    // ImageJ's count, which may exceed the pages of a very large file
    std::size_t sections = 0;  // set if the pages also hold several channels or times
    std::size_t stride = 1;    // from one section's page to the next
};

/// `resolution` is in pixels for each unit; `size` is that of the whole stack.
TiffDescription parse_tiff_description(const std::string& text,
                                       const std::array<double, 2>& resolution,
                                       const std::array<std::size_t, 3>& size);

}  // namespace tomomesh
