#include "fecsim/results/file/hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "fecsim/core/error.hpp"

namespace fecsim::hdf5 {
namespace {

constexpr hssize_t max_dataset_size = 1 << 26;

template <typename Value>
constexpr bool is_text = std::is_same_v<Value, std::string>;

template <typename Value>
Handle type_of() {
  if constexpr (is_text<Value>) {
    Handle type(H5Tcopy(H5T_C_S1), "a type");
    require_success(H5Tset_size(type, H5T_VARIABLE) | H5Tset_cset(type, H5T_CSET_UTF8), "a type");
    return type;
  } else if constexpr (std::is_same_v<Value, float>) {
    return {H5Tcopy(H5T_NATIVE_FLOAT), "a type"};
  } else {
    return {H5Tcopy(std::is_integral_v<Value> ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE), "a type"};
  }
}

Handle memory_access() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS), "a property list");
  require_success(H5Pset_fapl_core(access, 1 << 20, false), "the memory driver");
  return access;
}

// In HDF5 1.10, the image that H5Fget_file_image copies has a wrong checksum. So the file grows in
// a buffer of ours, which outlives its closing.
void keep_file_in(std::string& bytes, const Handle& access) {
  H5FD_file_image_callbacks_t callbacks{};
  callbacks.image_realloc = [](void*, std::size_t size, H5FD_file_image_op_t,
                               void* buffer) -> void* {
    try {
      static_cast<std::string*>(buffer)->resize(size);
      return static_cast<std::string*>(buffer)->data();
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
  };
  callbacks.image_free = [](void*, H5FD_file_image_op_t, void*) { return 0; };
  callbacks.udata_copy = [](void* buffer) { return buffer; };
  callbacks.udata_free = [](void*) { return 0; };
  callbacks.udata = &bytes;
  require_success(H5Pset_file_image_callbacks(access, &callbacks), "the memory driver");
}

// HDF5 tells files apart by name, and looks on disk for it. No file can have this one.
std::string unique_name() {
  static std::atomic<unsigned> count = 0;
  return fmt::format("/dev/null/{}", count++);
}

// Text lies in global heaps, which have no checksum, and HDF5 1.10 walks through a damaged one for
// ever. By the HDF5 File Format Specification, III.E, a heap and each object in it start with 16
// bytes that end in a size. That of the heap and of its free space, object 0, includes them.
bool are_heaps_whole(std::string_view bytes) {
  constexpr std::string_view signature{"GCOL\1\0\0\0", 8};
  constexpr std::size_t head_bytes = 16;
  const auto stated_size = [](std::string_view rest) {
    std::uint64_t size = 0;
    for (std::size_t i = head_bytes; i-- > 8;)
      size = size << 8 | static_cast<unsigned char>(rest[i]);
    return size;
  };
  for (std::size_t at = 0; (at = bytes.find(signature, at)) != bytes.npos; ++at) {
    std::string_view rest = bytes.substr(at);
    if (rest.size() < head_bytes || stated_size(rest) < head_bytes ||
        stated_size(rest) > rest.size())
      return false;
    rest = rest.substr(head_bytes, stated_size(rest) - head_bytes);
    while (rest.size() >= head_bytes) {
      const std::uint64_t size = stated_size(rest);
      const bool is_free = rest[0] == 0 && rest[1] == 0;
      if (is_free ? size != rest.size() : size > rest.size() - head_bytes) return false;
      rest.remove_prefix(std::min<std::size_t>(head_bytes + (size + 7) / 8 * 8, rest.size()));
    }
  }
  return true;
}

/// `transfer(type, buffer)` is H5Dread or H5Aread.
template <typename Value, typename Transfer>
std::vector<Value> read_values(const Handle& space, const std::string& name, Transfer transfer) {
  const hssize_t size = H5Sget_simple_extent_npoints(space);
  require_success(size < 0 || size > max_dataset_size ? -1 : 0, name);
  std::vector<std::conditional_t<is_text<Value>, char*, Value>> buffer(size);
  if (size > 0) require_success(transfer(type_of<Value>(), buffer.data()), name);
  if constexpr (is_text<Value>) {
    std::vector<std::string> texts;
    for (char* text : buffer) {
      texts.emplace_back(text != nullptr ? text : "");
      H5free_memory(text);
    }
    return texts;
  } else {
    return buffer;
  }
}

template <typename Value>
auto to_buffer(const std::vector<Value>& values) {
  if constexpr (is_text<Value>) {
    std::vector<const char*> pointers;
    pointers.reserve(values.size());
    for (const std::string& text : values) pointers.push_back(text.c_str());
    return pointers;
  } else {
    return values;
  }
}

}  // namespace

void require_success(herr_t status, std::string_view what) {
  if (status < 0) throw InputError(fmt::format("{} is missing or damaged", what));
}

Handle::Handle(std::int64_t id, std::string_view what) : id_(id) {
  require_success(id < 0 ? -1 : 0, what);
}

Handle::Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

std::string Group::build_file(const std::function<void(const Group&)>& fill) {
  std::string bytes;
  const Handle access = memory_access();
  keep_file_in(bytes, access);
  // The 1.8 format has checksums on its metadata, and every reader in use knows it. Only
  // what a user added in a later format needs one.
  require_success(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_LATEST),
                  "the 1.8 format");
  ssize_t size = 0;
  {
    const Group root(
        {H5Fcreate(unique_name().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access), "a file"});
    fill(root);
    require_success(H5Fflush(root.handle_, H5F_SCOPE_GLOBAL), "the new file");
    size = H5Fget_file_image(root.handle_, nullptr, 0);
  }
  require_success(size > 0 ? 0 : -1, "the new file");
  bytes.resize(size);
  return bytes;
}

Group Group::open_file(std::string_view bytes) {
  const Handle access = memory_access();
  // HDF5 copies the image and does not write to it.
  require_success(H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size()),
                  "the file");
  const hid_t file = are_heaps_whole(bytes) ? H5Fopen(unique_name().c_str(), H5F_ACC_RDONLY, access)
                                            : H5I_INVALID_HID;
  if (file < 0) throw InputError("the file is truncated or damaged");
  return Group({file, ""});
}

Group Group::create_group(const std::string& name) const {
  return Group({H5Gcreate2(handle_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), name});
}

Group Group::group(const std::string& name) const {
  require_success(has(name) ? 0 : -1, name);
  return Group({H5Gopen2(handle_, name.c_str(), H5P_DEFAULT), name});
}

// Other kinds of link could lead into other files.
bool Group::has(const std::string& name) const {
  H5L_info_t link{};
  return H5Lexists(handle_, name.c_str(), H5P_DEFAULT) > 0 &&
         H5Lget_info(handle_, name.c_str(), &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
}

std::vector<std::string> Group::names() const {
  std::vector<std::string> found;
  const auto add = [](hid_t, const char* name, const H5L_info_t*, void* list) {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  require_success(H5Literate(handle_, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add, &found),
                  "a group");
  return found;
}

template <typename Value>
void Group::set_attribute(const std::string& name, const Value& value) const {
  const Handle type = type_of<Value>();
  const Handle space(H5Screate(H5S_SCALAR), name);
  const Handle attribute(H5Acreate2(handle_, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT),
                         name);
  const std::vector<Value> values{value};
  require_success(H5Awrite(attribute, type, to_buffer(values).data()), name);
}

template <typename Value>
Value Group::attribute(const std::string& name) const {
  const Handle attribute(H5Aopen(handle_, name.c_str(), H5P_DEFAULT), name);
  const auto values = read_values<Value>(
      {H5Aget_space(attribute), name}, name,
      [&](hid_t type, void* buffer) { return H5Aread(attribute, type, buffer); });
  require_success(values.size() == 1 ? 0 : -1, name);
  return values[0];
}

bool Group::has_attribute(const std::string& name) const {
  return H5Aexists(handle_, name.c_str()) > 0;
}

template <typename Value>
void Group::write(const std::string& name, const std::vector<Value>& values) const {
  const hsize_t size = values.size();
  const Handle type = type_of<Value>();
  const Handle space(H5Screate_simple(1, &size, nullptr), name);
  const Handle options(H5Pcreate(H5P_DATASET_CREATE), name);
  require_success(H5Pset_dset_no_attrs_hint(options, true), name);
  // Compact data lies within the metadata, and so under its checksum.
  if (size > 0 && size * H5Tget_size(type) < 30'000)
    require_success(H5Pset_layout(options, H5D_COMPACT), name);
  const Handle dataset(
      H5Dcreate2(handle_, name.c_str(), type, space, H5P_DEFAULT, options, H5P_DEFAULT), name);
  if (size == 0) return;
  require_success(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, to_buffer(values).data()),
                  name);
}

template <typename Value>
std::vector<Value> Group::read(const std::string& name) const {
  require_success(has(name) ? 0 : -1, name);
  const Handle dataset(H5Dopen2(handle_, name.c_str(), H5P_DEFAULT), name);
  return read_values<Value>({H5Dget_space(dataset), name}, name, [&](hid_t type, void* buffer) {
    return H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer);
  });
}

void Group::write_table(const Row& layout, const std::vector<Row>& rows) const {
  for (const Row& row : rows) {
    if (!std::ranges::equal(row, layout, {}, &Cell::name, &Cell::name))
      throw std::logic_error("the rows of a table differ in their columns");
  }
  for (std::size_t column = 0; column < layout.size(); ++column) {
    const auto write_column = [&]<typename Value>(const Value& /*example*/) {
      if constexpr (std::is_same_v<Value, bool> || std::is_same_v<Value, LongNumbers> ||
                    std::is_same_v<Value, NamedCounts>) {
        throw std::logic_error(layout[column].name + " cannot be a dataset");
      } else {
        std::vector<Value> values;
        values.reserve(rows.size());
        for (const Row& row : rows) values.push_back(std::get<Value>(row.at(column).value));
        write(layout[column].name, values);
      }
    };
    std::visit(write_column, layout[column].value);
  }
}

template void Group::set_attribute(const std::string&, const std::int64_t&) const;
template void Group::set_attribute(const std::string&, const std::string&) const;
template std::int64_t Group::attribute(const std::string&) const;
template std::string Group::attribute(const std::string&) const;
template void Group::write(const std::string&, const std::vector<std::int64_t>&) const;
template std::vector<std::int64_t> Group::read(const std::string&) const;
template void Group::write(const std::string&, const std::vector<float>&) const;
template std::vector<float> Group::read(const std::string&) const;
template std::vector<double> Group::read(const std::string&) const;
template std::vector<std::string> Group::read(const std::string&) const;

}  // namespace fecsim::hdf5
