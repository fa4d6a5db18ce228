"""Download Neo4j and compile the kernel, side by side, so that the tests' workers do not each begin to."""

from concurrent.futures import ThreadPoolExecutor

import hyperfuse
from hyperfuse.local.jars import JarCache
from tests.service.neo4j_server import local_server


def download():
    server = local_server(None)
    jars = JarCache(server.cache, server.version, server.mirror)
    jars.folder("neo4j")
    jars.apoc_folder()


def compile_kernel():
    for degree in 2, 2.75, 3:
        hypergraph = hyperfuse.random_hypergraph(300, degree, seed=1)
        for sizes in "apart", "together":
            hyperfuse.frames(hypergraph, sizes=sizes).to_dict()
    fan = hyperfuse.fan(6)
    for other in fan.vertex_ids[1:]:
        hyperfuse.explain(fan, fan.vertex_ids[0], other)
    hyperfuse.essential_edges(hypergraph)


if __name__ == "__main__":
    with ThreadPoolExecutor() as pool:
        downloading = pool.submit(download)
        compile_kernel()
        downloading.result()
