#include "tomomesh/io/imaging/tiff/tiff_file.hpp"

#include <fmt/core.h>
#include <tiffio.h>

#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh::io {
namespace {

/// No codec packs even an empty page better than this.
constexpr std::size_t best_tiff_ratio = 50'000;

TiffFile::Stream& tiff_stream(thandle_t handle) {
    return *static_cast<TiffFile::Stream*>(handle);
}

tmsize_t read_tiff_bytes(thandle_t handle, void* to, tmsize_t count) {
    auto& stream = tiff_stream(handle);
    if (stream.at >= stream.bytes.size()) return 0;
    const std::size_t copied =
        stream.bytes.copy(static_cast<char*>(to), static_cast<std::size_t>(count), stream.at);
    stream.at += copied;
    return static_cast<tmsize_t>(copied);
}

toff_t seek_in_tiff(thandle_t handle, toff_t offset, int from) {
    auto& stream = tiff_stream(handle);
    return stream.at = offset + (from == SEEK_CUR ? stream.at
                                                  : (from == SEEK_END ? stream.bytes.size() : 0));
}

int keep_tiff_error(TIFF*, void* handle, const char*, const char* format, va_list arguments) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    tiff_stream(handle).error = text.data();
    return 1;
}

TIFF* open_tiff(TiffFile::Stream& stream) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_tiff_error, &stream);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    // A damaged count must not make libtiff ask for much more memory than the file's size.
    constexpr std::size_t base_bytes = 64 * limits::mebibyte;
    constexpr std::size_t bytes_per_file_byte = 4;
    TIFFOpenOptionsSetMaxSingleMemAlloc(
        options.get(),
        static_cast<tmsize_t>(base_bytes + bytes_per_file_byte * stream.bytes.size()));
    return TIFFClientOpenExt(
        "the file", "rm", &stream, read_tiff_bytes,
        [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek_in_tiff,
        [](thandle_t) { return 0; },
        [](thandle_t handle) { return toff_t{tiff_stream(handle).bytes.size()}; }, nullptr, nullptr,
        options.get());
}

template <class T>
T tiff_field(TIFF* tiff, std::uint32_t tag) {
    T value{};
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

std::optional<Scalar> tiff_scalar(std::uint16_t format, std::uint16_t bits) {
    if (format == SAMPLEFORMAT_IEEEFP) {
        if (bits == 16) return Scalar::f16;
        return bits == 32 || bits == 64 ? std::optional(bits == 32 ? Scalar::f32 : Scalar::f64)
                                        : std::nullopt;
    }
    const bool is_signed = format == SAMPLEFORMAT_INT;
    if (!is_signed && format != SAMPLEFORMAT_UINT && format != SAMPLEFORMAT_VOID) return {};
    switch (bits) {
        case 1:
        case 2:
        case 4:
            return Scalar::u8;
        case 8:
            return is_signed ? Scalar::i8 : Scalar::u8;
        case 16:
            return is_signed ? Scalar::i16 : Scalar::u16;
        case 32:
            return is_signed ? Scalar::i32 : Scalar::u32;
        case 64:
            return is_signed ? Scalar::i64 : Scalar::u64;
        default:
            return {};
    }
}

TiffPage current_tiff_page(TIFF* tiff) {
    const auto side = [&](std::uint32_t tag) { return tiff_field<std::uint32_t>(tiff, tag); };
    const std::size_t samples = tiff_field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
    const auto unit = tiff_field<std::uint16_t>(tiff, TIFFTAG_RESOLUTIONUNIT);
    return {TIFFCurrentDirOffset(tiff),
            {side(TIFFTAG_IMAGEWIDTH), side(TIFFTAG_IMAGELENGTH), side(TIFFTAG_IMAGEDEPTH)},
            samples,
            samples > 1 &&
                tiff_field<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE,
            (side(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0,
            {tiff_field<float>(tiff, TIFFTAG_XRESOLUTION),
             tiff_field<float>(tiff, TIFFTAG_YRESOLUTION)},
            unit == RESUNIT_INCH ? 25'400.0 : (unit == RESUNIT_CENTIMETER ? 10'000.0 : 0.0)};
}

/// Unpacks the first bytes of a strip or a tile.
bool decode_tiff_tile(TIFF* tiff, std::string_view file, std::uint32_t number, char* to,
                      tmsize_t count) {
    if (TIFFIsTiled(tiff) == 0) return TIFFReadEncodedStrip(tiff, number, to, count) == count;
    if (count <= TIFFTileSize(tiff)) return TIFFReadEncodedTile(tiff, number, to, count) == count;
    // That call stops after the first section of a deep tile.
    const std::size_t offset =
        std::min<std::size_t>(TIFFGetStrileOffset(tiff, number), file.size());
    std::string packed(file.substr(offset, TIFFGetStrileByteCount(tiff, number)));
    return !packed.empty() &&
           TIFFReadFromUserBuffer(tiff, number, packed.data(), std::ssize(packed), to, count) != 0;
}

/// How the pixels of a tile lie in memory. Planar samples follow each other, a tile each.
class TileShape {
public:
    TileShape(TIFF* tiff, const std::array<std::size_t, 3>& size)
        : page_(current_tiff_page(tiff)),
          bits_(tiff_field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE)) {
        const std::size_t pixel_bits = bits_ * (page_.planar ? 1 : page_.samples);
        const std::size_t row = (size[0] * pixel_bits + 7) / 8;
        strides_ = {pixel_bits / 8, row, row * size[1]};
        bytes_ = strides_[2] * size[2];
    }

    std::size_t bytes() const { return bytes_; }
    std::size_t planes() const { return page_.planar ? page_.samples : 1; }

    /// Those of one plane up to the end of the block's last row.
    std::size_t bytes_for(const VoxelBlock& block) const {
        return strides_[2] * (block.size[2] - 1) + strides_[1] * block.size[1];
    }

    void add(VoxelBlock block, const char* data, TiffSamples samples, ImageBuilder& builder) const {
        const std::size_t sample_stride = page_.planar ? bytes_ : bits_ / 8;
        if (samples == TiffSamples::colour) {
            return add_converted<std::uint32_t>(
                block, data, builder, [&](const char* row, std::size_t i) {
                    const auto part = [&](std::size_t n) -> std::uint32_t {
                        return static_cast<unsigned char>(row[i * strides_[0] + n * sample_stride]);
                    };
                    return page_.samples > 3 && part(3) == 0
                               ? 0
                               : part(0) << 16 | part(1) << 8 | part(2);
                });
        }
        if (bits_ < 8) {
            return add_converted<std::uint8_t>(
                block, data, builder, [&](const char* row, std::size_t i) {
                    const unsigned byte = static_cast<unsigned char>(row[i * bits_ / 8]);
                    return byte >> (8 - bits_ - i * bits_ % 8) & ((1U << bits_) - 1);
                });
        }
        block.strides = strides_;
        if (samples == TiffSamples::sections) {
            block.size[2] = page_.samples;
            block.strides[2] = sample_stride;
        }
        builder.add_block(block, data);
    }

private:
    template <class Voxel, class Convert>
    void add_converted(const VoxelBlock& block, const char* data, ImageBuilder& builder,
                       const Convert& convert) const {
        std::vector<Voxel> row(block.size[0]);
        for (std::size_t k = 0; k < block.size[2]; ++k) {
            for (std::size_t j = 0; j < block.size[1]; ++j) {
                for (std::size_t i = 0; i < row.size(); ++i)
                    row[i] =
                        static_cast<Voxel>(convert(data + k * strides_[2] + j * strides_[1], i));
                builder.add_block({{block.first[0], block.first[1] + j, block.first[2] + k},
                                   {row.size(), 1, 1},
                                   {sizeof(Voxel)}},
                                  reinterpret_cast<const char*>(row.data()));
            }
        }
    }

    TiffPage page_;
    std::size_t bits_;
    std::array<std::size_t, 3> strides_{};
    std::size_t bytes_ = 0;
};

}  // namespace

TiffFile::TiffFile(const Input& input)
    : input_(input), stream_{input.bytes()}, tiff_(open_tiff(stream_), TIFFClose) {
    if (!tiff_) fail("it cannot be opened as TIFF");
}

void TiffFile::fail(std::string_view cause) const {
    input_.fail(stream_.error.empty() ? std::string(cause)
                                      : fmt::format("{} ({})", cause, stream_.error));
}

std::vector<TiffPage> TiffFile::pages() {
    std::vector<TiffPage> pages;
    for (bool last = false; !last;) {
        const char* text = tiff_field<const char*>(tiff_.get(), TIFFTAG_IMAGEDESCRIPTION);
        pages.emplace_back(current_tiff_page(tiff_.get())).description =
            text == nullptr ? "" : text;
        last = TIFFLastDirectory(tiff_.get()) != 0;
        if (!last && TIFFReadDirectory(tiff_.get()) == 0) {
            fail(fmt::format("it is damaged or cut short after page {}", pages.size()));
        }
    }
    if (std::ranges::all_of(pages, &TiffPage::is_thumbnail)) fail("it holds only thumbnails");
    return pages;
}

void TiffFile::go_to(const TiffPage& page) {
    if (TIFFCurrentDirOffset(tiff_.get()) == page.offset) return;
    if (TIFFSetSubDirectory(tiff_.get(), page.offset) == 0) fail("a page cannot be read");
}

bool TiffFile::is_colour() const {
    return current_tiff_page(tiff_.get()).samples > 1 &&
           tiff_field<std::uint16_t>(tiff_.get(), TIFFTAG_PHOTOMETRIC) > PHOTOMETRIC_MINISBLACK;
}

VoxelLayout TiffFile::layout(TiffSamples samples) const {
    TIFF* const tiff = tiff_.get();
    const TiffPage page = current_tiff_page(tiff);
    const auto bits = tiff_field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
    const auto type = tiff_scalar(tiff_field<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT), bits);
    if (!type || (bits < 8 && page.samples > 1))
        input_.fail(fmt::format("its kind of {}-bit pixel cannot be read", bits),
                    "Save it as integers of 8, 16 or 32 bits, or as 32-bit floats.");
    const auto model = tiff_field<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
    if (model == PHOTOMETRIC_YCBCR ||
        (samples == TiffSamples::colour &&
         (bits != 8 || page.samples < 3 || model != PHOTOMETRIC_RGB))) {
        input_.fail("this is a colour image, but not in 8-bit RGB",
                    "Save it as 8-bit RGB, in grey or with a palette.");
    }
    const auto side = [&](std::size_t axis) { return static_cast<double>(page.size[axis]); };
    VoxelLayout layout{checked_size(input_, {side(0), side(1), side(2)}), *type};
    const double stored =
        side(0) * side(1) * side(2) * static_cast<double>(page.samples * bits) / 8;
    if (stored >
        static_cast<double>(stream_.bytes.size() * (plain_data().empty() ? best_tiff_ratio : 1))) {
        input_.fail(fmt::format("the header promises {} bytes of voxels, but there are only {}",
                                stored, stream_.bytes.size()),
                    cut_short);
    }
    if (samples == TiffSamples::colour) layout.type = Scalar::u32;
    if (samples == TiffSamples::sections) layout.size[2] = page.samples;
    return layout;
}

std::string_view TiffFile::plain_data() const {
    if (tiff_field<std::uint16_t>(tiff_.get(), TIFFTAG_COMPRESSION) != COMPRESSION_NONE) return {};
    return stream_.bytes.substr(
        std::min<std::size_t>(TIFFGetStrileOffset(tiff_.get(), 0), stream_.bytes.size()));
}

std::size_t TiffFile::plain_page_bytes() const {
    const TileShape whole(tiff_.get(), current_tiff_page(tiff_.get()).size);
    return whole.bytes() * whole.planes();
}

void TiffFile::read_plain(std::size_t place, std::size_t section, TiffSamples samples,
                          ImageBuilder& builder) const {
    TIFF* const tiff = tiff_.get();
    if (plain_data().empty() || TIFFIsTiled(tiff) != 0) {
        input_.fail(
            "its sections are stored as one page, which can be read only if it is neither "
            "compressed nor tiled",
            "Save it with a page for each section.");
    }
    const std::size_t bytes = plain_page_bytes();
    require_bytes(input_, plain_data().size(), (place + 1) * bytes);
    const auto size = current_tiff_page(tiff).size;
    const std::endian order = TIFFIsBigEndian(tiff) != 0 ? std::endian::big : std::endian::little;
    TileShape(tiff, size)
        .add({{0, 0, section}, size, {}, order}, &plain_data()[place * bytes], samples, builder);
}

void TiffFile::read_page(std::size_t section, TiffSamples samples, ImageBuilder& builder) {
    TIFF* const tiff = tiff_.get();
    const TiffPage page = current_tiff_page(tiff);
    const bool tiled = TIFFIsTiled(tiff) != 0;
    if (!tiled && page.size[2] > 1) return read_plain(0, section, samples, builder);

    // A strip is a tile as wide as the page.
    const auto side = [&](std::uint32_t tag) -> std::size_t {
        return tiff_field<std::uint32_t>(tiff, tag);
    };
    const std::array size =
        tiled
            ? std::array{side(TIFFTAG_TILEWIDTH), side(TIFFTAG_TILELENGTH), side(TIFFTAG_TILEDEPTH)}
            : std::array<std::size_t, 3>{page.size[0],
                                         std::min(page.size[1], side(TIFFTAG_ROWSPERSTRIP)), 1};
    constexpr std::size_t most_overhang = 4096;  // pixels; a small page may have one usual tile
    std::array<std::size_t, 3> count{};
    double pixels = static_cast<double>(page.samples);
    for (std::size_t n = 0; n < 3; ++n) {
        pixels *= static_cast<double>(size[n]);
        if (size[n] == 0 || size[n] > page.size[n] + most_overhang ||
            pixels > static_cast<double>(best_tiff_ratio * stream_.bytes.size()))
            fail("its tiles have an impossible size");
        count[n] = (page.size[n] + size[n] - 1) / size[n];
    }
    const TileShape shape(tiff, size);
    const std::size_t planes = samples == TiffSamples::first ? 1 : shape.planes();
    const auto data = std::make_unique_for_overwrite<char[]>(shape.bytes() * planes);
    const std::size_t tiles = count[0] * count[1] * count[2];
    for (std::size_t tile = 0; tile < tiles; ++tile) {
        VoxelBlock block;
        for (std::size_t n = 0, rest = tile; n < 3; rest /= count[n++]) {
            block.first[n] = rest % count[n] * size[n];
            block.size[n] = std::min(size[n], page.size[n] - block.first[n]);
        }
        block.first[2] += section;
        if (samples != TiffSamples::sections && !builder.wants(block)) continue;
        const auto wanted = static_cast<tmsize_t>(shape.bytes_for(block));
        for (std::size_t plane = 0; plane < planes; ++plane) {
            const auto number = static_cast<std::uint32_t>(plane * tiles + tile);
            if (!decode_tiff_tile(tiff, stream_.bytes, number, &data[plane * shape.bytes()],
                                  wanted))
                fail(fmt::format("the pixels of section {} are damaged or cut short",
                                 block.first[2]));
        }
        shape.add(block, data.get(), samples, builder);
    }
}

}  // namespace tomomesh::io
