#pragma once

#include <memory>

#include "tomomesh/io/imaging/image_builder.hpp"

struct tiff;

namespace tomomesh {

/// A TIFF file's pages, read with libtiff from the input's bytes. Every failure is an InputError.
class TiffFile {
public:
    /// Opens at the first page.
    explicit TiffFile(const Input& input);
    TiffFile(const TiffFile&) = delete;
    TiffFile& operator=(const TiffFile&) = delete;

    /// Where the pages are, without thumbnails.
    std::vector<std::uint64_t> pages();
    void go_to(std::uint64_t page);

    /// Of the current page, as one section. Single bits count as bytes.
    VoxelLayout layout() const;
    std::string description() const;

    /// Pixels for each unit of length, in x and y; 0 if not given.
    std::array<double, 2> resolution() const;

    /// Where the page's pixels start, if they are stored without compression, and in which order.
    std::optional<std::pair<std::size_t, std::endian>> plain_data() const;

    void read_page(std::size_t section, ImageBuilder& builder);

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

}  // namespace tomomesh
