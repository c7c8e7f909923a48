import numpy as np
import pytest

from workspace.readers import File, read_files

TABLE = """year,age,numbers,f,m,stock_weight,maturity,catch_numbers,landings_numbers,landings_weight
2020,1,100,0.1,0.2,1,0,10,4,1.5
2020,2,80,0.3,0.2,2,1,20,20,2.5
2021,1,90,0.1,0.2,1,0,-1,-1,1.5
2021,2,70,0.3,0.2,2,1,0,0,2.5
"""


def test_landings_become_a_share_and_a_negative_catch_is_missing():
    reading = read_files([File("ages.csv", TABLE.encode())])
    at_age = reading.stocks[0].at_age
    assert at_age.landed_fraction[0] == pytest.approx([0.4, 1])
    assert np.isnan(at_age.landed_fraction[1]).all()
    assert at_age.landings_weight[0].tolist() == [1.5, 2.5]
    assert any("catch numbers are negative in 2021" in note for note in reading.notes)


def test_a_landed_fraction_in_percent_is_left_out_with_a_note():
    table = TABLE.replace("landings_numbers", "landed_fraction")
    reading = read_files([File("ages.csv", table.encode())])
    assert reading.stocks[0].at_age.landed_fraction is None
    assert any("Is it in percent?" in note for note in reading.notes)
