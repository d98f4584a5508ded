import pytest

from tlcmodels import CHIPS, chip_name, model_class


@pytest.mark.parametrize("name", CHIPS)
def test_a_chip_is_found_in_any_letter_case(name):
    assert chip_name(name.upper()) == model_class(name.title()).name == name
    assert model_class(name).electrical.chip == name.upper()


@pytest.mark.parametrize(
    ("typed", "nearest"),
    [
        ("TLC5940NT", "tlc5940"),
        ("tlc5940ep", "tlc5940-ep"),
        ("TLC5940_EP", "tlc5940-ep"),
        ("TLC59401RHBR", "tlc59401"),
        ("tlc5941-q1", "tlc5941"),
        ("tcl5942", "tlc5942"),
        ("5920", "tlc5920"),
        ("tlc5_9_2_0", "tlc5920"),
        ("tlc5910", "tlc5911"),
        ("tlc5921", "tlc5920"),
        ("tlc6911", "tlc5911"),
        ("", "tlc5940"),
    ],
)
def test_an_unknown_name_is_refused_with_the_nearest(typed, nearest):
    with pytest.raises(ValueError, match=f"unknown chip '{typed}'; the nearest is {nearest}; choose from tlc5940, "):
        model_class(typed)


def test_the_nearest_name_does_not_depend_on_letter_case_or_punctuation():
    for typed in ("TLC5940.E", "5940 e", "my-tlc5940E"):
        with pytest.raises(ValueError, match="the nearest is tlc5940-ep;"):
            model_class(typed)
