"""The fully loaded girder, for any n and k."""

from functools import partial

from ...mechanics.girder import RESULTS, full_load, result_of
from ...work import derives

for _name in RESULTS:
    derives(f"sakai.exact.{_name}")(partial(result_of, full_load, _name))
