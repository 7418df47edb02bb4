#include "test/io/files.h"

using namespace meshwright;

namespace {

/// Sparse, unordered tags; parametric nodes; entities with two groups, one and none; a free node.
constexpr const char* kText41 = R"($MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
3
2 5 "wall"
3 5 "left part"
3 9 "all"
$EndPhysicalNames
$Entities
0 0 2 2
1 0 0 0 1 1 1 1 -5 0
2 0 0 0 1 1 1 0 0
1 0 0 0 1 1 1 2 5 9 1 1
2 0 0 0 1 1 1 1 9 0
$EndEntities
$Nodes
2 6 3 4000000000
2 1 1 2
4000000000
3
0 0 0 0.5 0.5
1 0 0 0.25 0.5
3 1 0 4
70
8
9
10
0 1 0
0 0 1
0 0 -1
5 5 5
$EndNodes
$Elements
4 4 2 50
2 1 2 1
50 4000000000 3 70
2 2 2 1
40 4000000000 3 8
3 1 4 1
7 4000000000 3 70 8
3 2 4 1
2 3 4000000000 70 9
$EndElements
)";

template <class Size>
std::string tet_binary41(bool big) {
  const auto ints = [&](std::initializer_list<double> v) { return binary<int32_t>(v, big); };
  const auto sizes = [&](std::initializer_list<double> v) { return binary<Size>(v, big); };
  return concat("$MeshFormat\n4.1 1 ", sizeof(Size), "\n", ints({1}), "\n$EndMeshFormat\n$Nodes\n",
                sizes({1, 4, 1, 4}), ints({3, 1, 0}), sizes({4, 1, 2, 3, 4}),
                binary<double>({0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, big),
                "\n$EndNodes\n$Elements\n", sizes({1, 1, 1, 1}), ints({3, 1, 4}),
                sizes({1, 1, 1, 2, 3, 4}), "\n$EndElements\n");
}

std::string tet_binary22(bool big) {
  const auto node = [&](double id, double x, double y, double z) {
    return binary<int32_t>({id}, big) + binary<double>({x, y, z}, big);
  };
  return "$MeshFormat\n2.2 1 8\n" + binary<int32_t>({1}, big) + "\n$EndMeshFormat\n$Nodes\n4\n" +
         node(1, 0, 0, 0) + node(2, 1, 0, 0) + node(3, 0, 1, 0) + node(4, 0, 0, 1) +
         "\n$EndNodes\n$Elements\n1\n" + binary<int32_t>({4, 1, 2, 1, 1, 1, 1, 2, 3, 4}, big) +
         "\n$EndElements\n";
}

/// One element whose nodes are at Gmsh's reference places, doubled and shifted to be digits.
std::string one_element(int type, const std::string& places) {
  const size_t count = (places.size() + 1) / 4;
  std::string nodes, ids;
  for (size_t i = 0; i < count; ++i) {
    nodes +=
        concat(i + 1, ' ', places[4 * i], ' ', places[4 * i + 1], ' ', places[4 * i + 2], '\n');
    ids += concat(' ', i + 1);
  }
  return concat("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n", count, '\n', nodes,
                "$EndNodes\n$Elements\n1\n1 ", type, " 0", ids, "\n$EndElements\n");
}

}  // namespace

TEST_CASE("msh 4.1: the first group is the region and the others are sets") {
  const Mesh mesh = parsed("a.msh", kText41);
  CHECK(listed(mesh.node_ids) == "4000000000 3 70 8 9 10");
  CHECK(listed(mesh.points) == "0 0 0 1 0 0 0 1 0 0 0 1 0 0 -1 5 5 5");
  CHECK(listed(mesh.blocks.at(0).nodes) == "0 1 2 3 1 0 2 4");
  CHECK(listed(mesh.blocks.at(1).nodes) == "0 1 2 0 1 3");
  CHECK(listed(mesh.element_ids) == "7 2 50 40");
  CHECK(listed(mesh.regions) == "5 9 5 0");
  CHECK(mesh.region_names.at(1).name == "left part");
  REQUIRE(mesh.element_sets.size() == 1);
  CHECK(mesh.element_sets[0].name == "all");
  CHECK(listed(mesh.element_sets[0].members) == "0 1");

  const Mesh again = parsed("a.msh", written("a.msh", mesh, false));
  CHECK(described(again) == described(mesh));
  CHECK(listed(again.deck.element_labels) == "1 2 1 2");
}

TEST_CASE("msh: without physical groups the entity is the region") {
  CHECK(listed(parsed("a.msh", replaced(kTetMsh, "1 4 2 1 1", "1 4 2 0 6")).regions) == "6");
}

TEST_CASE("msh: runs of binary elements end where a tag or the type changes") {
  const auto file = [](const std::string& elements, bool big) {
    const std::string one = tet_binary22(big);
    return one.substr(0, one.find("$Elements")) + "$Elements\n6\n" + elements + "\n$EndElements\n";
  };
  for (const bool big : {false, true}) {
    const auto ints = [&](std::initializer_list<double> v) { return binary<int32_t>(v, big); };
    // Gmsh gives each element a header, and other programs one to each block.
    std::string singly, in_blocks = ints({4, 5, 2});
    for (const double id : {1, 2, 3, 4, 5}) {
      const std::string tet =
          ints({id}) + (id < 4 ? ints({7, 1}) : ints({8, 2})) + ints({1, 2, 3, 4});
      singly += ints({4, 1, 2}) + tet;
      in_blocks += tet;
    }
    const std::string quad = ints({3, 1, 2, 9, 8, 1, 4, 3, 2, 1});
    for (const std::string& tets : {singly, in_blocks}) {
      const Mesh mesh = parsed("a.msh", file(tets + quad, big));
      CHECK(listed(mesh.regions) == "7 7 7 8 8 8");
      CHECK(listed(mesh.element_ids) == "1 2 3 4 5 9");
      CHECK(listed(mesh.blocks[0].nodes) == "0 1 2 3 0 1 2 3 0 1 2 3 0 1 2 3 0 1 2 3");
      CHECK(listed(mesh.blocks[1].nodes) == "3 2 1 0");
    }
  }
}

TEST_CASE("msh: binary files in both byte orders") {
  const std::string tet = described(parsed("a.msh", kTetMsh));
  for (const bool big : {false, true}) {
    CHECK(described(parsed("a.msh", tet_binary22(big))) == tet);
    CHECK(described(parsed("a.msh", tet_binary41<uint64_t>(big))) == tet);
    CHECK(described(parsed("a.msh", tet_binary41<uint32_t>(big))) == tet);
  }
}

TEST_CASE("msh 2.2: parametric nodes") {
  const std::string text =
      replaced(replaced(kTetMsh, "Nodes", "ParametricNodes"), "0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n",
               "0 0 1\n2 1 0 0 1 1 .5\n3 0 1 0 2 1 .5 .5\n4 0 0 1 3 1\n");
  CHECK(described(parsed("a.msh", text)) == described(parsed("a.msh", kTetMsh)));
}

TEST_CASE("msh 2.2: an element listed once for each group is one element") {
  const std::string text =
      replaced(kTetMsh, "1\n1 4 2 1 1 1 2 3 4\n",
               "4\n1 4 2 1 1 1 2 3 4\n2 2 2 1 1 1 2 3\n3 4 2 8 1 1 2 3 4\n4 2 2 1 1 1 2 3\n") +
      "$ElementData\n1\n\"p\"\n0\n3\n0\n1\n1\n3 2.5\n$EndElementData\n";
  const Mesh mesh = parsed("a.msh", text);
  CHECK(listed(mesh.element_ids) == "1 2 4");
  CHECK(mesh.element_sets.at(0).name == "physical_3_8");
  CHECK(listed(mesh.element_sets[0].members) == "0");
  CHECK(listed(mesh.element_fields.at(0).values) == "2.5 nan nan");
  CHECK(written("a.msh", mesh, true).find(" 2 1 8 0\n") != std::string::npos);
}

TEST_CASE("msh: partitions are joined, without the elements between them") {
  std::string text = replaced(kText41, "$Nodes\n",
                              "$PartitionedEntities\n2\n0\n0 0 1 1\n"
                              "20 3 1 2 1 2 0 0 0 1 1 1 0 0\n21 3 2 1 2 0 0 0 1 1 1 1 9 0\n"
                              "$EndPartitionedEntities\n$Nodes\n");
  text = replaced(replaced(text, "2 2 2 1\n", "2 20 2 1\n"), "3 2 4 1\n", "3 21 4 1\n");
  const Mesh mesh = parsed("a.msh", text);
  CHECK(listed(mesh.element_ids) == "7 2 50");
  CHECK(listed(mesh.regions) == "5 9 5");
}

TEST_CASE("msh: Gmsh's node order is converted") {
  const std::string hex =
      "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122";
  const std::string wedge = "000 200 020 002 202 022 100 010 001 110 201 021 102 012 112";
  const std::string pyramid = "000 400 440 040 222 200 020 111 420 311 240 331 131";
  const std::string quad = "000 200 220 020 100 210 120 010";
  const std::vector<std::tuple<int, ElementType, std::string>> elements{
      {8, ElementType::line3, "000 200 100"},
      {9, ElementType::tri6, "000 200 020 100 110 010"},
      {16, ElementType::quad8, quad},
      {10, ElementType::quad9, quad + " 110"},
      {11, ElementType::tet10, "000 200 020 002 100 110 010 001 011 101"},
      {17, ElementType::hex20, hex},
      {12, ElementType::hex27, hex + " 110 101 011 211 121 112 111"},
      {18, ElementType::wedge15, wedge},
      {13, ElementType::wedge18, wedge + " 101 011 111"},
      {19, ElementType::pyramid13, pyramid},
      {14, ElementType::pyramid14, pyramid + " 220"}};
  for (const auto& [number, type, places] : elements) {
    const Mesh mesh = parsed("a.msh", one_element(number, places));
    CHECK(mesh.blocks.at(0).type == type);
    check_node_order(mesh);
  }
}

TEST_CASE("msh: views become fields, a step each") {
  const auto view = [](int step, int count, const std::string& values) {
    return concat("$NodeData\n1\n\"T\"\n1\n", step, ".5\n3\n", step, "\n1\n", count, '\n', values,
                  "\n$EndNodeData\n");
  };
  const auto item = [](double id, double v) { return binary<int32_t>({id}) + binary<double>({v}); };
  const Mesh mesh =
      parsed("a.msh", tet_binary41<uint64_t>(false) + view(0, 2, item(4, 40) + item(1, 10)) +
                          view(0, 1, item(2, 20)) + view(3, 1, item(3, 33)));
  REQUIRE(mesh.node_fields.size() == 2);
  CHECK(listed(mesh.node_fields[0].values) == "10 20 nan 40");
  CHECK(mesh.node_fields[1].name == "T@3");
  const std::string text = written("a.msh", mesh, true);
  CHECK(text.find(view(3, 4, "1 nan\n2 nan\n3 33\n4 nan")) != std::string::npos);
  check_refused("a.msh", kTetMsh + view(0, 1, "9 1"), "node 9");
}

TEST_CASE("msh: $Periodic and unknown sections come back out") {
  const std::string unknown = "$Solver\nca\xF1\xF3n $5\n$EndSolver\n";
  const Mesh mesh = parsed(
      "a.msh",
      kTetMsh + unknown + "$ElementNodeData\n$EndElementNodeData\n" +
          "$Periodic\n1\n0 2 1\nAffine 1 0 0 1 0 1 0 0 0 0 1 0 0 0 0 1\n1\n2 1\n$EndPeriodic\n");
  CHECK(listed(mesh.deck.anchors.at(0).nodes) == "0 1");
  for (const std::string& card : mesh.deck.cards) CHECK(is_utf8(card));
  const std::string text = written("a.msh", parsed("a.msh", written("a.msh", mesh, false)), true);
  CHECK(text.find(unknown) != std::string::npos);
  CHECK(
      text.find("$Periodic\n1\n0 2 1\n16 1 0 0 1 0 1 0 0 0 0 1 0 0 0 0 1\n1\n2 1\n$EndPeriodic") !=
      std::string::npos);

  const Folder folder;
  CHECK(write_mesh(Context(), folder / "a.msh", mesh).omitted.at(0) ==
        "the input's $ElementNodeData");
  CHECK(write_mesh(Context(), folder / "a.vtu", mesh).omitted.size() == 1);
  Mesh renumbered = mesh;
  renumbered.node_ids = {5, 6, 7, 8};
  check_fails(ErrorCode::bad_argument, "$Periodic names node 2",
              [&] { write_mesh(Context(), folder / "a.msh", renumbered); });
}

TEST_CASE("msh: errors name the file, the line and the cause") {
  const auto check = [](const char* from, const char* to, const char* words) {
    check_refused("bad.msh", replaced(kTetMsh, from, to), words);
  };
  check_refused("bad.msh", " \n", "bad.msh: the file is empty");
  check_refused("bad.msh", std::string(kTetMsh, 70), "truncated");
  check_refused("bad.msh", "solid part\n", "line 1: expected a section");
  check("2 1 0 0", "2 nan 0 0", "bad.msh, line 7: node 2 has a coordinate that is not a finite");
  check("2 1 0 0", "2 1e999 0 0", "not a finite");
  check("2 1 0 0", "2 1,5 0 0", "line 7: expected a coordinate but found \"1,5\"");
  check("2 1 0 0", "2 1 0 0 0", "line 7: expected the end of the line");
  check("3 0 1 0", "2 0 1 0", "line 8: duplicate node id 2");
  check("3 0 1 0", "5000000000 0 1 0", "line 8: 5000000000 is out of range for a node id");
  check("3 4\n$End", "3 77\n$End", "line 13: element 1 uses node 77");
  check("$Elements\n1\n", "$Elements\n2\n1 15 0 1\n", "line 14: duplicate element id 1");
  check("$Nodes\n4", "$Nodes\n900000000000", "900000000000 nodes");
  check("$Nodes\n4", "$Nodes\n3", "line 9: expected $EndNodes");
  check("1 4 2 1 1", "1 29 2 1 1", "element type 29");
  check("2.2 0 8", "4 0 8", "version 4 ");
  check_refused("bad.msh", replaced(kText41, "4 4 2 50", "4 5 2 50"), "fewer elements");
  check_refused("bad.msh", tet_binary22(false).substr(0, 150), "bad.msh, byte ");
}
