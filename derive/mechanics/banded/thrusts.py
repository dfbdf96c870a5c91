"""Influence ordinates of a girder with equal chord stiffness, by the three-term system in its chord thrusts.

With inextensible members and the same EK in both chords of each panel, both chords bend alike: at a post of
height h each takes (M − H·h)/2, M being the moment of the simple beam and H the panel's thrust. Least work
ties each H to its two neighbours (El-Demirdash and Shaaban, The Vierendeel girder with equal chord stiffness).
M and H·h nearly cancel in a long girder, so the unknown here is the excess of H over M/h at the left post.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.linalg import lapack

from ..structures import PlaneFrame
from .arrays import EPSILON, Floats, Indices, numbers

_SAMPLES = 16
_MARGIN = 8
_CHUNK = 32_768


@dataclass(frozen=True)
class EqualChords:
    """`rows` numbers the end moments: left ends of the panels, right ends, then posts. `posts` numbers joints."""

    rows: dict[str, int]
    posts: dict[str, int]
    panel: Floats
    height: Floats
    rise: Floats
    chord_EK: Floats
    post_EK: Floats

    @classmethod
    def of(cls, frame: PlaneFrame) -> EqualChords | None:
        """None unless the frame is such a girder, without hinges and simply supported at its ends."""
        if frame.chords is None or any(m.EA is not None or m.hinges for m in frame.members.values()):
            return None
        top, bottom, n = frame.chords.top, frame.chords.bottom, len(frame.chords.top) - 1
        posts = {node: i for chord in (top, bottom) for i, node in enumerate(chord)}
        held = sorted((d, posts.get(node, -1)) for node, support in frame.supports.items() for d in support)
        if [d for d, _ in held] != ["x", "y", "y"] or [i for _, i in held[1:]] != [0, n]:
            return None
        try:
            upper, lower = (
                [frame.members[f"{a}-{b}"] for a, b in pairwise(chord)] for chord in (top, bottom)
            )
            upright = {i: frame.members[f"{bottom[i]}-{top[i]}"] for i in range(n + 1) if top[i] != bottom[i]}
        except KeyError:
            return None
        if len(frame.members) != 2 * n + len(upright) or not all(i in upright for i in range(1, n)):
            return None
        if [(m.EK, m.dx) for m in upper] != [(m.EK, m.dx) for m in lower]:
            return None
        if numbers(post.dx for post in upright.values()).any():
            return None

        ends = [*enumerate(upper), *enumerate(lower)]
        rows = {f"M.{m.first}-{m.second}": i for i, m in ends} | {
            f"M.{m.second}-{m.first}": n + i for i, m in ends
        }
        height, post_EK = np.zeros(n + 1), np.ones(n + 1)
        for i, post in upright.items():
            rows[f"M.{post.first}-{post.second}"] = rows[f"M.{post.second}-{post.first}"] = 2 * n + i
        height[list(upright)] = numbers(post.dy for post in upright.values())
        post_EK[list(upright)] = numbers(post.EK for post in upright.values())
        rise = numbers(a.dy for a in upper) - numbers(b.dy for b in lower)
        return cls(
            rows, posts, numbers(m.dx for m in upper), height, rise, numbers(m.EK for m in upper), post_EK
        )

    def moments(self, rows: Indices, loaded: Indices) -> Floats:
        """The end moments `rows`, with a column for a unit downward load at each post in `loaded`."""
        n, h1, h2 = len(self.panel), self.height[:-1], self.height[1:]
        before, after = _distances(self.panel), _distances(self.panel[::-1])[::-1]
        inverse = np.divide(1, self.height, out=np.zeros(n + 1), where=self.height != 0)
        change = np.where(h1 * h2 != 0, -self.rise * inverse[:-1] * inverse[1:], np.diff(inverse))
        # The growth of M/h over each panel, to the left of the load and to its right.
        left = self.panel * inverse[1:] + before[:-1] * change
        right = after[1:] * change - self.panel * inverse[:-1]

        post = self.height**2 / self.post_EK
        own = (h1 + 2 * h2) * h2 / self.chord_EK + post[1:]
        # A few loads at a time, each in a row: the work stays in the cache, and LAPACK needs no transpose.
        result, step = np.empty((len(loaded), len(rows))), max(_CHUNK // n, 1)
        for start in range(0, len(loaded), step):
            at = loaded[start : start + step, None]
            growth = right * (before[at] / before[-1])
            np.multiply(left, after[at] / after[0], out=growth, where=np.arange(n) < at)
            gaps = own * growth
            gaps[:, 1:] -= post[1:-1] * growth[:, :-1]
            excess = self._solve(gaps.T).T
            table = np.empty((len(at), 3 * n + 1 if rows.max() >= 2 * n else 2 * n))
            first, second = table[:, :n], table[:, n : 2 * n]
            np.multiply(excess, -h1 / 2, out=first)
            np.multiply(excess - growth, h2 / 2, out=second)
            if table.shape[1] > 2 * n:
                table[:, 2 * n : -1], table[:, -1] = -first, 0
                table[:, 2 * n + 1 :] -= second
            table.take(rows, axis=1, out=result[start : start + step], mode="clip")  # "raise" would copy.
        return result.T

    def _solve(self, gaps: Floats) -> Floats:
        """The thrusts that close these gaps."""
        h1, h2, post = self.height[:-1], self.height[1:], self.height**2 / self.post_EK
        diagonal = 2 * (h1**2 + h1 * h2 + h2**2) / self.chord_EK + post[:-1] + post[1:]
        if len(diagonal) == 1:
            return np.asarray(gaps / diagonal)
        _, _, thrusts, failed = lapack.dptsv(diagonal, -post[1:-1], gaps)
        return np.asarray(thrusts * np.nan if failed else thrusts)

    def _misfit(self, table: Floats) -> Floats:
        """The moments that would close the gaps which a table of all moments leaves between the chords.

        This sees what a soft post hides: its term can swamp those of the chords in the three-term system.
        """
        n, h1, h2 = len(self.panel), self.height[:-1, None], self.height[1:, None]
        chords = ((2 * h1 + h2) * table[:n] - (h1 + 2 * h2) * table[n : 2 * n]) / self.chord_EK[:, None]
        posts = (self.height / self.post_EK)[:, None] * table[2 * n :]
        return np.asarray(np.maximum(h1, h2) * self._solve(chords + np.diff(posts, axis=0)))

    def accuracy(self, loaded: Indices) -> tuple[Floats, Floats]:
        """The largest moment in some of the columns, and their error: misfit plus the effect of rounded data."""
        random = np.random.default_rng(0)
        sample = loaded[:: -(-len(loaded) // _SAMPLES)]
        data = {name: getattr(self, name) for name in ("panel", "height", "rise", "chord_EK", "post_EK")}
        shaken = replace(
            self, **{k: v * (1 + EPSILON * random.choice((-1, 1), len(v))) for k, v in data.items()}
        )
        everything = np.arange(3 * len(self.panel) + 1)
        values = self.moments(everything, sample)
        moved = np.abs(shaken.moments(everything, sample) - values).max()
        size, misfit = np.abs(values).max(), np.abs(self._misfit(values)).max()
        return np.array([size]), np.array([_MARGIN * (moved + misfit + EPSILON * size)])


def _distances(lengths: Floats) -> Floats:
    """Running sums from zero, with the rounding of each addition put back."""
    sums = np.concatenate([[0], np.cumsum(lengths)])
    added = np.diff(sums)
    lost = (sums[:-1] - (sums[1:] - added)) + (lengths - added)
    sums[1:] += np.cumsum(lost)
    return sums
