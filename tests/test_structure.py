"""What the import linter does not hold: no module takes part in an import cycle."""

from graphlib import TopologicalSorter

import grimp


def test_no_modules_import_each_other():
    graph = grimp.build_graph("hyperfuse", "hyperfuse_core", "hyperfuse_cypher", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "hyperfuse_core.kernel.solve" in TopologicalSorter(imports).static_order()  # raises on a cycle
