#include "tomomesh/io/vtk/xml_arrays.hpp"

#include <fmt/core.h>
#include <lz4.h>
#define ZLIB_CONST
#include <zlib.h>

#include <map>

#include "tomomesh/io/stream/compression/decompress.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

constexpr std::string_view base64_alphabet =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

constexpr std::array<signed char, 256> base64_digits = [] {
    std::array<signed char, 256> table{};
    table.fill(-1);
    for (std::size_t i = 0; i < base64_alphabet.size(); ++i)
        table[static_cast<unsigned char>(base64_alphabet[i])] = static_cast<signed char>(i);
    return table;
}();

Scalar vtk_xml_scalar(const XmlFile& xml, pugi::xml_node array) {
    static const std::map<std::string_view, Scalar> types{
        {"Int8", Scalar::i8},    {"UInt8", Scalar::u8},   {"Int16", Scalar::i16},
        {"UInt16", Scalar::u16}, {"Int32", Scalar::i32},  {"UInt32", Scalar::u32},
        {"Int64", Scalar::i64},  {"UInt64", Scalar::u64}, {"Float32", Scalar::f32},
        {"Float64", Scalar::f64}};
    const std::string_view name = array.attribute("type").value();
    if (!types.contains(name))
        xml.fail(array, fmt::format("{} is not a known type of number", excerpt(name)));
    return types.at(name);
}

std::size_t end_of_appended_tag(const Input& input) {
    // A large file of another kind is not worth searching.
    if (input.opening().find('<') == std::string_view::npos) return std::string_view::npos;
    return input.text().find('>', input.text().find("<AppendedData"));
}

/// Returns whether `packed` gives exactly the `size` bytes at `out`.
bool decompress_vtk_block(std::string_view compressor, std::string_view packed, char* out,
                          std::size_t size) {
    const auto* from = reinterpret_cast<const unsigned char*>(packed.data());
    auto* to = reinterpret_cast<unsigned char*>(out);
    if (compressor == "vtkLZ4DataCompressor") {
        return std::max(packed.size(), size) <= LZ4_MAX_INPUT_SIZE &&
               LZ4_decompress_safe(packed.data(), out, static_cast<int>(packed.size()),
                                   static_cast<int>(size)) == static_cast<int>(size);
    }
    if (compressor == "vtkLZMADataCompressor") {
        const std::optional<std::string> block = decompress(Compression::xz, packed, size);
        return block && block->copy(out, size) == size;
    }
    uLongf written = size;
    return uncompress(to, &written, from, packed.size()) == Z_OK && written == size;
}

}  // namespace

/// Hands out an array's stored bytes in order.
class VtkXmlFile::Bytes {
public:
    Bytes(const XmlFile& xml, pugi::xml_node array, std::string_view data, bool raw)
        : xml_(xml), array_(array), data_(data), raw_(raw) {}

    /// The view lasts until the next call.
    std::string_view take(std::size_t count) {
        if (count > data_.size()) ends_early();
        if (raw_) {
            const std::string_view taken = data_.substr(0, count);
            data_.remove_prefix(count);
            return taken;
        }
        decoded_.resize(count);
        for (char& byte : decoded_) {
            while (bit_count_ < 8) read_digit();
            bit_count_ -= 8;
            byte = static_cast<char>(bits_ >> bit_count_);
        }
        return decoded_;
    }

private:
    void read_digit() {
        if (data_.empty()) ends_early();
        const char c = data_.front();
        data_.remove_prefix(1);
        if (const signed char digit = base64_digits[static_cast<unsigned char>(c)]; digit >= 0) {
            bits_ = bits_ << 6 | static_cast<unsigned char>(digit);
            bit_count_ += 6;
        } else if (c == '=') {
            bit_count_ = 0;  // sizes and data may be encoded apart
        } else if (c != ' ' && c != '\t' && c != '\n' && c != '\r') {
            xml_.fail(array_, "the array's data end early or are not base64", cut_short);
        }
    }

    [[noreturn]] void ends_early() const {
        xml_.fail(array_, "the array's data end early", cut_short);
    }

    const XmlFile& xml_;
    pugi::xml_node array_;
    std::string_view data_;
    bool raw_;
    std::string decoded_;
    unsigned bits_ = 0;
    unsigned bit_count_ = 0;
};

// Appended data need not be XML, so the parser sees the text only up to their opening tag.
VtkXmlFile::VtkXmlFile(const Input& input)
    : appended_tag_(end_of_appended_tag(input)),
      xml_(input, "VTKFile", appended_tag_,
           appended_tag_ == std::string_view::npos ? "" : "/></VTKFile>"),
      order_(equal_ignoring_case(xml_.root().attribute("byte_order").value(), "BigEndian")
                 ? std::endian::big
                 : std::endian::little),
      size_type_(equal_ignoring_case(xml_.root().attribute("header_type").value(), "UInt64")
                     ? Scalar::u64
                     : Scalar::u32),
      compressor_(xml_.root().attribute("compressor").value()),
      values_left_(limits::unpacked_from(input.text().size()) / sizeof(double)) {
    if (const std::size_t mark = input.text().find('_', appended_tag_);
        mark != std::string_view::npos) {
        appended_ = input.text().substr(mark + 1);
        appended_is_raw_ = equal_ignoring_case(
            xml_.root().child("AppendedData").attribute("encoding").value(), "raw");
        if (appended_.rfind("</AppendedData>") == std::string_view::npos)
            input.fail_at_byte(input.text().size(), "the appended data are never closed",
                               cut_short);
    }
}

std::size_t VtkXmlFile::read_size(Bytes& bytes) const {
    const char* stored = bytes.take(size_of(size_type_)).data();
    return size_type_ == Scalar::u64 ? load<std::uint64_t>(stored, order_)
                                     : load<std::uint32_t>(stored, order_);
}

std::string VtkXmlFile::unpack(Bytes& bytes, std::size_t wanted, pugi::xml_node array) const {
    if (compressor_.empty()) return std::string(bytes.take(std::min(read_size(bytes), wanted)));
    const std::size_t blocks = read_size(bytes);
    const std::size_t block_size = read_size(bytes);
    const std::size_t last_size = read_size(bytes);
    std::vector<std::size_t> packed_sizes;
    while (packed_sizes.size() < blocks) packed_sizes.push_back(read_size(bytes));
    std::string data;
    for (std::size_t i = 0; i < blocks && data.size() < wanted; ++i) {
        const std::size_t size = i + 1 == blocks && last_size > 0 ? last_size : block_size;
        const std::string_view packed = bytes.take(packed_sizes[i]);
        const std::size_t start = data.size();
        constexpr std::size_t best_ratio = 1024;  // about what deflate reaches on zeros
        const bool plausible = size <= wanted + limits::mebibyte &&
                               size <= limits::unpacked_bytes + best_ratio * packed.size();
        if (plausible) data.resize(start + size);
        if (!plausible || !decompress_vtk_block(compressor_, packed, data.data() + start, size)) {
            xml_.fail(array, fmt::format("block {} of the array's compressed data is damaged", i));
        }
    }
    return data;
}

std::vector<double> VtkXmlFile::values(pugi::xml_node array, std::size_t count) {
    std::vector<double> values;
    if (count == 0) return values;
    if (count > values_left_) {
        xml_.fail(
            array,
            fmt::format("{} values are announced, more than a file of this size can hold", count),
            cut_short);
    }
    values_left_ -= count;
    const std::string format = lower_case(array.attribute("format").value());
    if (format != "binary" && format != "appended") {
        if (xml_.content(array).empty()) xml_.fail(array, "the array is empty");
        Scanner scanner(xml_.input(), xml_.content(array));
        while (values.size() < count) values.push_back(scanner.any_number("a number"));
        return values;
    }
    const bool appended = format == "appended";
    const auto offset = appended ? static_cast<std::size_t>(xml_.integer(array, "offset")) : 0;
    if (offset > appended_.size())
        xml_.fail(array, "the array's offset is past the end of the file", cut_short);
    Bytes bytes(xml_, array, appended ? appended_.substr(offset) : xml_.content(array),
                appended && appended_is_raw_);
    const Scalar type = vtk_xml_scalar(xml_, array);
    const std::string data = unpack(bytes, count * size_of(type), array);
    if (data.size() < count * size_of(type)) {
        xml_.fail(array, fmt::format("the array has {} values, but {} are announced",
                                     data.size() / size_of(type), count));
    }
    BinaryReader reader(xml_.input(), data, order_);
    values.resize(count);
    for (double& value : values) value = reader.number(type);
    return values;
}

std::string to_base64(std::string_view bytes) {
    std::string text((bytes.size() + 2) / 3 * 4, '=');
    char* out = text.data();
    const auto encode = [&](std::size_t at, std::size_t count) {
        const auto byte = [&](std::size_t k) -> unsigned {
            return k < count ? static_cast<unsigned char>(bytes[at + k]) : 0U;
        };
        const unsigned bits = byte(0) << 16U | byte(1) << 8U | byte(2);
        *out++ = base64_alphabet[bits >> 18U];
        *out++ = base64_alphabet[bits >> 12U & 63U];
        if (count > 1) *out++ = base64_alphabet[bits >> 6U & 63U];
        if (count > 2) *out++ = base64_alphabet[bits & 63U];
    };
    const std::size_t rest = bytes.size() % 3;
    for (std::size_t at = 0; at < bytes.size() - rest; at += 3) encode(at, 3);
    if (rest > 0) encode(bytes.size() - rest, rest);
    return text;
}

}  // namespace tomomesh::io
