"""Connects some houses in a made-up town by the least cable, and draws it.

python python/examples/streets.py town.png
"""

from __future__ import annotations

import math
import random
import sys
from typing import TypeAlias

import networkx as nx

import steinbit

Corner: TypeAlias = tuple[int, int]


def town(edges: int, rng: random.Random, aspect: float = 1.0) -> nx.Graph[Corner]:
    """About this many streets: a warped grid with gaps and shortcuts. Lengths are metres."""
    rows = round(math.sqrt(edges / 1.45 / aspect))
    graph: nx.Graph[Corner] = nx.Graph()
    for x in range(round(rows * aspect)):
        for y in range(rows):
            east = x + 0.8 * math.sin(y / 5) + rng.uniform(-0.25, 0.25)
            north = y + 0.8 * math.sin(x / 7) + rng.uniform(-0.25, 0.25)
            graph.add_node((x, y), position=(100 * east, 100 * north))
    where = nx.get_node_attributes(graph, "position")
    for x, y in list(graph):
        for other, chance in (((x + 1, y), 0.72), ((x, y + 1), 0.72), ((x + 1, y + 1), 0.05)):
            if other in graph and rng.random() < chance:
                graph.add_edge((x, y), other, length=math.dist(where[x, y], where[other]))
    largest = max(nx.connected_components(graph), key=len)
    graph.remove_nodes_from([corner for corner in graph if corner not in largest])
    return graph


def draw(graph: nx.Graph[Corner], tree: nx.Graph[Corner], houses: list[Corner], path: str) -> None:
    """Writes a picture of the tree on the streets."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.4), layout="constrained")
    axes, where = figure.subplots(), nx.get_node_attributes(graph, "position")
    nx.draw_networkx_edges(graph, where, ax=axes, edge_color="#c4c9cf", width=0.9)
    nx.draw_networkx_edges(tree, where, ax=axes, edge_color="#c8381f", width=2.4)
    nx.draw_networkx_nodes(graph, where, houses, ax=axes, node_color="#17324d", node_size=36)
    axes.autoscale(tight=True)
    axes.margins(0.01, 0.03)
    axes.set_axis_off()
    figure.savefig(path, dpi=100)


def main() -> None:
    rng = random.Random(4)
    graph = town(2000, rng, aspect=3)
    houses = rng.sample(list(graph), 30)

    tree = steinbit.steiner_tree(graph, houses, weight="length")

    guess = nx.approximation.steiner_tree(graph, houses, weight="length")
    least, found = tree.size("length"), guess.size("length")
    print(f"The least cable is {least:.0f} m. NetworkX finds {found:.0f} m.")
    if len(sys.argv) > 1:
        draw(graph, tree, houses, sys.argv[1])


if __name__ == "__main__":
    main()
