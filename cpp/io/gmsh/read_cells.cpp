#include "io/gmsh/read_cells.h"

#include "io/gmsh/types.h"

namespace meshwright::gmsh {
namespace {

Vec3 read_point(Input& input) {
  return {input.real("a coordinate"), input.real("a coordinate"), input.real("a coordinate")};
}

void skip_parameters(Input& input, int count) {
  for (; count > 0; --count) input.real("a parametric coordinate");
}

const ElementCode& code_numbered(const Input& input, int32_t number) {
  const std::vector<ElementCode>& codes = element_codes();
  if (number < 1 || static_cast<size_t>(number) > codes.size()) {
    input.scanner().refuse("Gmsh element type ", number,
                           " is not supported; only types 1 to 19, of first and second order, are");
  }
  return codes[static_cast<size_t>(number - 1)];
}

using NodeIds = std::array<Id, kMaxElementNodes>;

Span<Id> read_element_nodes(Input& input, const ElementCode& code, NodeIds& nodes) {
  for (const uint8_t position : code.order) nodes[position] = input.id("a node id");
  input.end_record();
  return {nodes.data(), code.order.size()};
}

/// In version 2 a section's count is text, even in a binary file.
size_t read_count2(Input& input, size_t values, const char* things) {
  const size_t count = input.bounded(input.scanner().integer("a count"), values, things);
  input.scanner().end_line();
  return count;
}

void read_nodes2(Input& input, bool parametric, MeshBuilder& builder) {
  const size_t count = read_count2(input, 4, "nodes");
  builder.reserve_nodes(count);
  for (size_t i = 0; i < count; ++i) {
    const size_t place = input.begin_record();
    const Id id = input.id("a node id");
    builder.add_node(id, read_point(input), place);
    if (parametric) {
      const int dimension = input.dimension();
      input.integer("an entity tag");
      skip_parameters(input, dimension == 3 ? 0 : dimension);
    }
    input.end_record();
  }
}

/// Reads version 2's tags, and looks up their entity only when they differ from the last ones.
class ElementTags {
 public:
  explicit ElementTags(Entities& entities) : entities_(entities) {}

  int32_t read(Input& input, ElementType type, size_t count) {
    const int32_t group = count > 0 ? input.integer("a physical tag") : 0;
    const int32_t tag = count > 1 ? input.integer("an entity tag") : 0;
    for (size_t i = 2; i < count; ++i) input.integer("a tag");
    if (entity_ < 0 || std::tie(type, group, tag) != last_) look_up(type, group, tag);
    return entity_;
  }

 private:
  void look_up(ElementType type, int32_t group, int32_t tag) {
    last_ = {type, group, tag};
    const std::vector<int32_t> groups(group == 0 ? 0 : 1, physical_group(group));
    entity_ = entities_.with_groups(shape_of(type).dimension, tag, groups);
  }

  Entities& entities_;
  std::tuple<ElementType, int32_t, int32_t> last_;
  int32_t entity_ = -1;
};

/// The bytes of a binary element of version 2: a header if it has its own, its id, tags and nodes.
struct Record {
  std::string_view bytes;
  size_t header;
  size_t tags;

  bool is_like(const char* other) const {
    uint32_t differences = 0;
    for (size_t at = 0; at < header + sizeof(Id) + tags; at += sizeof(uint32_t)) {
      if (at != header)
        differences |=
            load_raw<uint32_t>(other + at, false) ^ load_raw<uint32_t>(&bytes[at], false);
    }
    return differences == 0;
  }
};

/// Reads up to `most` elements that differ from the last only in id and nodes; returns how many.
size_t read_like(Scanner& scanner, const Record& last, size_t most, const ElementCode& code,
                 int32_t entity, MeshBuilder& builder) {
  const size_t stride = last.bytes.size();
  // A few thousand rows stay in the cache.
  most = std::min({most, scanner.rest().size() / stride, size_t{2048}});
  size_t rows = 0;
  while (rows < most && last.is_like(scanner.rest().data() + rows * stride)) ++rows;
  if (rows == 0) return 0;
  const size_t place = scanner.place() + last.header;
  const char* data = scanner.bytes(rows * stride, "an element") + last.header;
  const Span<uint8_t> order = code.order;
  MeshBuilder::Elements& list =
      builder.add_elements(code.type, rows, entity, place, static_cast<uint32_t>(stride));
  Id* ids = &list.ids[list.ids.size() - rows];
  Id* nodes = &list.nodes[list.nodes.size() - rows * order.size()];
  for (size_t row = 0; row < rows; ++row, data += stride, nodes += order.size()) {
    ids[row] = load_raw<Id>(data, false);
    for (size_t k = 0; k < order.size(); ++k)
      nodes[order[k]] = load_raw<Id>(data + last.tags + (k + 1) * sizeof(Id), false);
  }
  return rows;
}

void read_elements2(Input& input, Entities& entities, MeshBuilder& builder) {
  const bool binary = input.encoding().binary;
  ElementTags tags(entities);
  NodeIds nodes{};
  const ElementCode* code = nullptr;
  size_t tag_count = 0;
  size_t left_in_block = 0;
  for (size_t left = read_count2(input, binary ? 2 : 4, "elements"); left > 0; --left) {
    size_t header = 0;
    // A binary header gives the type of several elements; in text each line has its own.
    while (binary && left_in_block == 0) {
      code = &code_numbered(input, input.integer("an element type"));
      left_in_block = input.id("a number of elements");
      tag_count = input.id("a number of tags");
      if (left_in_block > left) input.scanner().refuse("there are more elements than announced");
      header = left_in_block == 1 ? 3 * sizeof(int32_t) : 0;
    }
    const size_t place = input.begin_record();
    const Id id = input.id("an element id");
    if (binary) {
      --left_in_block;
    } else {
      code = &code_numbered(input, input.integer("an element type"));
      tag_count = input.id("a number of tags");
    }
    if (builder.elements(code->type).ids.empty()) {
      builder.reserve_elements(code->type, std::min(left, input.room_for(1 + code->order.size())));
    }
    const int32_t entity = tags.read(input, code->type, tag_count);
    builder.add_element(code->type, id, read_element_nodes(input, *code, nodes), entity, place);
    if (!binary || input.encoding().swapped) continue;

    Scanner& scanner = input.scanner();
    const size_t size = header + scanner.place() - place;
    const Record last{{scanner.rest().data() - size, size}, header, tag_count * sizeof(int32_t)};
    const size_t rows =
        read_like(scanner, last, header == 0 ? left_in_block : left - 1, *code, entity, builder);
    left -= rows;
    if (header == 0) left_in_block -= rows;
  }
}

/// The first line of version 4's $Nodes and $Elements.
struct BlocksHeader {
  BlocksHeader(Input& input, size_t values, const char* name)
      : things(name), blocks(input.count(4, "blocks")), left(input.count(values, name)) {
    input.size("the lowest id");
    input.size("the highest id");
  }

  size_t read_block_size(Input& input, size_t values) {
    const size_t count = input.count(values, things);
    if (count > left) input.scanner().refuse("there are more ", things, " than announced");
    left -= count;
    return count;
  }

  void check_end(const Input& input) const {
    if (left > 0) input.scanner().refuse("there are ", left, " fewer ", things, " than announced");
  }

  const char* things;
  size_t blocks;
  size_t left;
};

void read_nodes4(Input& input, MeshBuilder& builder) {
  BlocksHeader header(input, 4, "nodes");
  builder.reserve_nodes(header.left);
  std::vector<Id> ids;
  for (size_t block = 0; block < header.blocks; ++block) {
    const int dimension = input.dimension();
    input.integer("an entity tag");
    const bool parametric = input.integer("0 or 1") != 0;
    ids.resize(header.read_block_size(input, 4));
    for (Id& id : ids) id = input.id("a node id");
    for (const Id id : ids) {
      const size_t place = input.begin_record();
      builder.add_node(id, read_point(input), place);
      if (parametric) skip_parameters(input, dimension);
    }
  }
  header.check_end(input);
}

/// The usual binary block, a few thousand rows at a time so that they stay in the cache.
void read_native_rows(Scanner& scanner, const ElementCode& code, int32_t entity, size_t count,
                      MeshBuilder& builder) {
  const Span<uint8_t> order = code.order;
  const auto stride = static_cast<uint32_t>((1 + order.size()) * sizeof(uint64_t));
  for (size_t rows = 0; count > 0; count -= rows) {
    rows = std::min<size_t>(count, 2048);
    const size_t place = scanner.place();
    const char* data = scanner.bytes(rows * stride, "an element");
    MeshBuilder::Elements& list = builder.add_elements(code.type, rows, entity, place, stride);
    Id* ids = &list.ids[list.ids.size() - rows];
    Id* nodes = &list.nodes[list.nodes.size() - rows * order.size()];
    for (size_t row = 0; row < rows; ++row, nodes += order.size()) {
      uint64_t all_bits = 0;
      const auto next = [&] {
        const auto value = load_raw<uint64_t>(std::exchange(data, data + sizeof(uint64_t)), false);
        all_bits |= value;
        return static_cast<Id>(value);
      };
      ids[row] = next();
      for (const uint8_t k : order) nodes[k] = next();
      if (all_bits <= std::numeric_limits<Id>::max()) continue;
      scanner.source().fail_at(place + row * stride, "an id of this element is out of range");
    }
  }
}

void read_elements4(Input& input, Entities& entities, MeshBuilder& builder) {
  BlocksHeader header(input, 2, "elements");
  NodeIds nodes{};
  for (size_t block = 0; block < header.blocks; ++block) {
    const int dimension = input.dimension();
    const int32_t entity = entities.with_tag(dimension, input.integer("an entity tag"));
    const ElementCode& code = code_numbered(input, input.integer("an element type"));
    if (shape_of(code.type).dimension != dimension) {
      input.scanner().refuse("an entity of dimension ", dimension, " cannot hold elements of type ",
                             shape_of(code.type).name);
    }
    const size_t values = 1 + code.order.size();
    if (builder.elements(code.type).ids.empty()) {
      builder.reserve_elements(code.type, std::min(header.left, input.room_for(values)));
    }
    const bool wanted = !entities[entity].between_partitions;
    const size_t count = header.read_block_size(input, values);
    if (wanted && input.encoding().wide_sizes && !input.encoding().swapped) {
      read_native_rows(input.scanner(), code, entity, count, builder);
      continue;
    }
    for (size_t i = count; i > 0; --i) {
      const size_t place = input.begin_record();
      const Id id = input.id("an element id");
      const Span<Id> ids = read_element_nodes(input, code, nodes);
      if (wanted) builder.add_element(code.type, id, ids, entity, place);
    }
  }
  header.check_end(input);
}

}  // namespace

void read_nodes(Input& input, bool parametric, MeshBuilder& builder) {
  if (input.encoding().version2) return read_nodes2(input, parametric, builder);
  read_nodes4(input, builder);
}

void read_elements(Input& input, Entities& entities, MeshBuilder& builder) {
  if (input.encoding().version2) return read_elements2(input, entities, builder);
  read_elements4(input, entities, builder);
}

}  // namespace meshwright::gmsh
