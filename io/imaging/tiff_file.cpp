#include "tomomesh/io/imaging/tiff_file.hpp"

#include <fmt/core.h>
#include <tiffio.h>

#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh {
namespace {

/// No codec packs even an empty page better than this.
constexpr std::size_t best_ratio = 50'000;

TiffFile::Stream& stream_of(thandle_t handle) {
    return *static_cast<TiffFile::Stream*>(handle);
}

tmsize_t read_bytes(thandle_t handle, void* to, tmsize_t count) {
    auto& stream = stream_of(handle);
    if (stream.at >= stream.bytes.size()) return 0;
    const std::size_t copied =
        stream.bytes.copy(static_cast<char*>(to), static_cast<std::size_t>(count), stream.at);
    stream.at += copied;
    return static_cast<tmsize_t>(copied);
}

toff_t seek(thandle_t handle, toff_t offset, int from) {
    auto& stream = stream_of(handle);
    return stream.at = offset + (from == SEEK_CUR ? stream.at
                                                  : (from == SEEK_END ? stream.bytes.size() : 0));
}

int keep_error(TIFF*, void* handle, const char*, const char* format, va_list arguments) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    stream_of(handle).error = text.data();
    return 1;
}

TIFF* open(TiffFile::Stream& stream) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_error, &stream);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    TIFFOpenOptionsSetMaxSingleMemAlloc(
        options.get(), static_cast<tmsize_t>(64 * limits::mebibyte + 4 * stream.bytes.size()));
    return TIFFClientOpenExt(
        "the file", "rm", &stream, read_bytes,
        [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek, [](thandle_t) { return 0; },
        [](thandle_t handle) { return toff_t{stream_of(handle).bytes.size()}; }, nullptr, nullptr,
        options.get());
}

template <class T>
T field(TIFF* tiff, std::uint32_t tag) {
    T value{};
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

std::optional<Scalar> scalar_of(std::uint16_t format, std::uint16_t bits) {
    if (format == SAMPLEFORMAT_IEEEFP) {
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

/// Copies pixels, and gives those of under 8 bits a byte each.
void copy_pixels(const char* from, std::size_t count, std::size_t bits, char* to) {
    if (bits >= 8) {
        std::copy_n(from, count * bits / 8, to);
        return;
    }
    for (std::size_t i = 0; i < count; ++i) {
        const unsigned byte = static_cast<unsigned char>(from[i * bits / 8]);
        to[i] = static_cast<char>(byte >> (8 - bits - i * bits % 8) & ((1U << bits) - 1));
    }
}

}  // namespace

TiffFile::TiffFile(const Input& input)
    : input_(input), stream_{input.bytes()}, tiff_(open(stream_), TIFFClose) {
    if (!tiff_) fail("it cannot be opened as TIFF");
}

void TiffFile::fail(std::string_view cause) const {
    input_.fail(stream_.error.empty() ? std::string(cause)
                                      : fmt::format("{} ({})", cause, stream_.error));
}

std::vector<std::uint64_t> TiffFile::pages() {
    std::vector<std::uint64_t> offsets;
    for (bool last = false; !last;) {
        if ((field<std::uint32_t>(tiff_.get(), TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0) {
            offsets.push_back(TIFFCurrentDirOffset(tiff_.get()));
        }
        last = TIFFLastDirectory(tiff_.get()) != 0;
        if (!last && TIFFReadDirectory(tiff_.get()) == 0) {
            fail(fmt::format("it is damaged or cut short after page {}", offsets.size()));
        }
    }
    if (offsets.empty()) fail("it holds only thumbnails");
    return offsets;
}

void TiffFile::go_to(std::uint64_t page) {
    if (TIFFSetSubDirectory(tiff_.get(), page) == 0) fail("a page cannot be read");
}

VoxelLayout TiffFile::layout() const {
    TIFF* const tiff = tiff_.get();
    if (const auto samples = field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL); samples != 1) {
        input_.fail(fmt::format("this is a colour image, with {} values in each pixel", samples),
                    "Save it in grey or with a palette, so that each pixel is one label.");
    }
    const auto bits = field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
    const auto type = scalar_of(field<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT), bits);
    if (!type)
        input_.fail(fmt::format("its kind of {}-bit pixel cannot be read", bits),
                    "Save it with 8, 16 or 32 bits.");
    const auto side = [&](std::uint32_t tag) -> double { return field<std::uint32_t>(tiff, tag); };
    const VoxelLayout page{
        checked_size(input_, {side(TIFFTAG_IMAGEWIDTH), side(TIFFTAG_IMAGELENGTH), 1}), *type};
    if (page.bytes() / (plain_data() ? 8 : best_ratio) > stream_.bytes.size()) {
        require_bytes(input_, stream_.bytes.size(), page.bytes());
    }
    return page;
}

std::string TiffFile::description() const {
    const char* text = field<const char*>(tiff_.get(), TIFFTAG_IMAGEDESCRIPTION);
    return text == nullptr ? "" : text;
}

std::array<double, 2> TiffFile::resolution() const {
    return {field<float>(tiff_.get(), TIFFTAG_XRESOLUTION),
            field<float>(tiff_.get(), TIFFTAG_YRESOLUTION)};
}

std::optional<std::pair<std::size_t, std::endian>> TiffFile::plain_data() const {
    TIFF* const tiff = tiff_.get();
    if (field<std::uint16_t>(tiff, TIFFTAG_COMPRESSION) != COMPRESSION_NONE) return {};
    return std::pair{std::min<std::size_t>(TIFFGetStrileOffset(tiff, 0), stream_.bytes.size()),
                     TIFFIsBigEndian(tiff) != 0 ? std::endian::big : std::endian::little};
}

void TiffFile::read_page(std::size_t section, ImageBuilder& builder) {
    TIFF* const tiff = tiff_.get();
    const VoxelLayout page = layout();
    const auto [width, height, one] = page.size;
    const std::size_t bits = field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);

    // A strip is a tile as wide as the page.
    const bool tiled = TIFFIsTiled(tiff) != 0;
    const std::size_t across = tiled ? field<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH) : width;
    const std::size_t down = std::min<std::size_t>(
        height, field<std::uint32_t>(tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP));
    const std::size_t tile_row = (across * bits + 7) / 8;
    if (across == 0 || down == 0 || across > width + 4096)
        fail("its tiles have an impossible size");
    const auto tile = std::make_unique_for_overwrite<char[]>(tile_row * down);
    const auto band = std::make_unique_for_overwrite<char[]>(page.row_bytes() * down);

    std::uint32_t number = 0;
    for (std::size_t top = 0; top < height; top += down) {
        const std::size_t rows = std::min(down, height - top);
        for (std::size_t left = 0; left < width; left += across) {
            const auto wanted = static_cast<tmsize_t>(tile_row * rows);
            if ((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, number++, tile.get(),
                                                                     wanted) != wanted) {
                fail(fmt::format("the pixels of section {} are damaged or cut short", section));
            }
            for (std::size_t row = 0; row < rows; ++row) {
                copy_pixels(&tile[row * tile_row], std::min(across, width - left), bits,
                            &band[row * page.row_bytes() + left * size_of(page.type)]);
            }
        }
        for (std::size_t row = 0; row < rows; ++row)
            builder.add_row(top + row, section, &band[row * page.row_bytes()]);
    }
}

}  // namespace tomomesh
