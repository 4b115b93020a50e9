from shapes import Board

from dimtol.geometry.views import measured, view_scales


def test_factors_that_differ_by_a_float_s_noise_are_one_scale():
    board = Board().length(0, 30, dimlfac=0.9999999999999966).length(0, 50, dimlfac=1.000000000000014)
    assert view_scales(measured(board.check().characteristics)) == [1.0]
