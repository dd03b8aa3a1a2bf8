#pragma once

#include <memory>

#include "tomomesh/io/imaging/image_builder.hpp"

struct tiff;

namespace tomomesh::io {

/// What a page's directory says, unchecked.
struct TiffPage {
    std::uint64_t offset = 0;
    std::array<std::size_t, 3> size{};  // few files have pages deeper than 1
    std::size_t samples = 1;            // in each pixel
    bool planar = false;                // each sample is stored apart
    bool is_thumbnail = false;
    std::array<double, 2> resolution{};  // pixels for each unit of length; 0 if not given
    double unit_micrometres = 0;         // the length of that unit; 0 if it is not named
    std::string description{};
};

/// How the samples of a pixel become a voxel.
enum class TiffSamples {
    first,     // any others are further channels
    colour,    // as 0xRRGGBB, and 0 where it is transparent
    sections,  // each is one
};

/// A TIFF file's pages, read with libtiff from the input's bytes. Every failure is an InputError.
class TiffFile {
public:
    /// Opens at the first page.
    explicit TiffFile(const Input& input);
    TiffFile(const TiffFile&) = delete;
    TiffFile& operator=(const TiffFile&) = delete;

    /// Precondition: it is at the first page.
    std::vector<TiffPage> pages();
    void go_to(const TiffPage& page);

    // The rest is about the current page.

    bool is_colour() const;

    /// Single bits count as bytes.
    VoxelLayout layout(TiffSamples samples) const;

    /// The bytes from the first pixel to the end of the file; none if the pixels are compressed.
    std::string_view plain_data() const;
    std::size_t plain_page_bytes() const;

    void read_page(std::size_t section, TiffSamples samples, ImageBuilder& builder);

    /// Reads the page that lies so many places further on in the plain data, and has no directory.
    void read_plain(std::size_t place, std::size_t section, TiffSamples samples,
                    ImageBuilder& builder) const;

    /// What libtiff's callbacks work on.
    struct Stream {
        std::string_view bytes;
        std::size_t at = 0;
        std::string error{};
    };

private:
    [[noreturn]] void fail(std::string_view cause) const;

    const Input& input_;
    Stream stream_;
    std::unique_ptr<tiff, void (*)(tiff*)> tiff_;
};

}  // namespace tomomesh::io
