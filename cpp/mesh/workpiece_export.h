#pragma once

#include <vector>

#include "mesh/edited_mesh.h"
#include "mesh/workpiece.h"

namespace meshwright {

/// The living rows of a ledger in the order of the exported mesh: by element type, then by row. So
/// what was not edited keeps its order, and an unedited workpiece gives back its input.
struct Numbering {
  explicit Numbering(const Ledger& ledger, Span<std::pair<Row, Row>> aliases = {});

  /// Ascending.
  std::vector<Index> indices_of(const std::vector<Row>& some) const;

  std::vector<Row> rows;
  Table<Row, Index> row_to_index;
};

/// What becomes of the field values of mid-side nodes that an export bends. A session must keep
/// them, since it gives back the values that were set.
enum class BentValues { kept, resampled };

/// The settled workpiece as a Mesh that shares no array with it. `place(index, point)` gives the
/// position of each node of the input that belongs to no editable element.
Mesh export_mesh(const Context& context, const Workpiece& work, const Numbering& nodes,
                 const Numbering& elements, FunctionRef<Vec3(Index, const Vec3&)> place,
                 BentValues bent = BentValues::kept);

/// The same, with what the last `settle` found new.
EditedMesh export_edit(const Context& context, const Workpiece& work,
                       FunctionRef<Vec3(Index, const Vec3&)> place,
                       BentValues bent = BentValues::kept);

/// Settles the workpiece and exports it, with other nodes where the input had them.
void finish_edit(const Context& context, Workpiece& work, EditedMesh& result);

}  // namespace meshwright
