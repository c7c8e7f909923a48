import pandas as pd
import pytest

from engine.errors import InputError
from tests.runs import computed, submitted
from workspace import identity, library
from workspace.runs import backtest, kinds, queue, store
from workspace.runs.store import State


def test_a_run_keeps_its_data_seed_and_version_whatever_becomes_of_the_stock():
    run_id = submitted(seed=7)
    first = computed(run_id)
    stored = library.get("s0")
    library.update("s0", stored.revision, stored.stock.trimmed(1985, 2010), "Trimmed")
    library.delete(["s0"])
    again = computed(store.repeat(run_id))
    assert backtest.request_of(again).settings.seed == 7
    assert again.version == first.version != ""
    assert again.cached == again.total == 2
    pd.testing.assert_frame_equal(backtest.forecasts_of(again), backtest.forecasts_of(first))


def test_a_run_belongs_to_whoever_asked():
    before = identity.user.set("user1")
    run_id = submitted()
    identity.user.reset(before)
    assert [store.get(each).owner for each in (run_id, store.repeat(run_id))] == ["user1", ""]


def test_only_so_many_compute_at_once():
    runs = [submitted(seed) for seed in range(5)]
    assert [queue.claim(run_id) for run_id in runs] == [1, 1, 1, None, None]
    assert queue.claim(runs[0]) is None
    store.cancel(runs[0])
    assert queue.startable() == [runs[3]]


def test_large_runs_cannot_starve_a_small_one():
    large = [submitted(seed) for seed in range(4)]
    assert [queue.go_long(each, queue.claim(each)) for each in large] == [True, True, False, False]
    small = submitted(9)
    assert queue.startable() == [small]
    assert computed(small).state is State.DONE
    store.cancel(large[0])
    assert queue.startable() == [large[2]]


def test_two_people_asking_for_the_same_thing_compute_it_once():
    mine, yours = submitted(), submitted()
    assert queue.startable() == [mine]
    assert (computed(mine).cached, computed(yours).cached) == (0, 2)


def test_a_worker_that_was_replaced_can_no_longer_write(monkeypatch):
    run_id = submitted()
    first = queue.claim(run_id)
    monkeypatch.setattr(store, "SILENCE_SECONDS", -1)
    second = queue.claim(run_id)
    assert (queue.record(run_id, first, done=1), queue.record(run_id, second)) == (False, True)


def test_a_run_that_keeps_killing_its_worker_ends_as_failed(monkeypatch):
    monkeypatch.setattr(store, "SILENCE_SECONDS", -1)
    run_id = submitted()
    assert [queue.claim(run_id) for _ in range(6)] == [1, 2, 3, 4, 5, None]
    assert store.get(run_id).state is State.FAILED


def test_a_deleted_run_is_restored_with_its_name_and_result():
    run = computed(submitted())
    store.rename(run.id, "For  the meeting")
    store.delete(run.id)
    assert store.recent() == []
    with pytest.raises(InputError, match="can be restored"):
        store.get(run.id)
    store.restore(run.id)
    assert store.get(run.id).title == "For the meeting"
    assert set(kinds.table(store.get(run.id), "summary").method) == {"mean", "ar1"}


def test_a_result_that_cannot_be_written_fails_the_run_with_the_reason(monkeypatch, home):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    run_id = submitted()
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        run = computed(run_id)
    assert run.state is State.FAILED
    assert run.message.endswith("cannot be written: No space left on device.")
    assert list((home / "runs" / run_id).iterdir()) == []
    assert computed(store.repeat(run_id)).cached == 2


def test_a_damaged_result_is_a_message(home):
    run = computed(submitted())
    path = home / "runs" / run.id / "forecasts.parquet"
    content = bytearray(path.read_bytes())
    content[600] ^= 1
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"cannot be read\. Run it again"):
        backtest.forecasts_of(run)
