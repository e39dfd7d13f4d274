"""Disjoint sets, as a forest in an array of parents."""
# Compiled by mypyc.

from __future__ import annotations

from librt.vecs import vec
from mypy_extensions import i32, i64


def find(parents: vec[i32], item: i64) -> i64:
    parent = i64(parents[item])
    while parent != i64(parents[parent]):
        parents[item] = parents[parent]
        item = parent
        parent = i64(parents[item])
    return parent


def link(parents: vec[i32], a: i64, b: i64) -> None:
    parents[find(parents, a)] = i32(find(parents, b))
