"""The rigid machine on its chocks and bolts, against closed forms and a separate model."""

import numpy as np
import pytest

approx = pytest.approx
# Of the skid, in kN/mm and mm: the sums of stiffness times the square of the lever.
PITCH = 10_000 * 4 * (500**2 + 1500**2) + 8 * 9000 * 400**2 / 12
ROLL = 10_000 * 8 * 1000**2 + 8 * 9000 * 255**2 / 12


def under(draft, **condition):
    return draft.but(conditions={"c": condition}).solved()["conditions"]["c"]


def test_at_rest_the_bolts_have_their_preload_and_the_chocks_carry_the_rest(skid):
    result = skid.solved()
    rest = result["conditions"]["rest"]
    assert rest["bolt_forces_kN"] == approx([300] * 8)
    assert rest["load_per_bolt_kN"] == approx([50] * 4)
    assert rest["greatest_pressure_MPa"] == rest["least_pressure_MPa"] == approx(3.5)
    assert result["resin_share"] == approx(0.9)
    assert result["compression_mm"] == approx(3.5 * 40 / 3600)


def test_settlement_costs_the_preload_of_two_springs_in_series(skid):
    result, loss = skid.solved(), 0.04 / (1 / 1000 + 1 / 9000)
    assert result["preload_loss_kN"] == approx(loss)
    rest = result["conditions"]["rest"]
    assert rest["opening_margin_MPa"] == approx((350 - loss) / 100)
    assert rest["sinking_mm"] == approx(0.04 + (350 - loss) / 9000)
    assert skid.but({"chocks.height_mm": 70}).solved()["settlement_mm"] == approx(0.05)


def test_thrust_ahead_presses_the_fore_end_down(skid):
    ahead = under(skid, thrust_fraction=1, torque_fraction=0)
    tilt = 100 * 800 / PITCH
    assert ahead["pitch_mrad"] == approx(-tilt * 1000)
    assert ahead["bolt_forces_kN"][0] == approx(300 + 1000 * tilt * 1500)
    assert ahead["least_bolt_force_kN"] == approx(300 - 1000 * tilt * 1500)
    assert ahead["greatest_pressure_MPa"] == approx(3.5 + 3600 / 40 * tilt * 1700)


@pytest.mark.parametrize(("rotation", "sign"), [("right", -1), ("left", 1)])
def test_torque_leans_the_machine_against_its_rotation(skid, rotation, sign):
    turning = under(skid.but({"machine.rotation": rotation}), torque_fraction=1)
    assert turning["roll_mrad"] == approx(sign * 60_000 / ROLL * 1000)
    port, starboard = turning["bolt_loads_kN"][:2]
    assert starboard - port == approx(sign * 2 * 10_000 * 1000 * 60_000 / ROLL)


def test_heel_and_trim_tip_the_weight_towards_the_low_side(skid):
    moment = 400 * 1500 * np.sin(np.radians(30))
    assert under(skid, heel_deg=30)["roll_mrad"] == approx(moment / ROLL * 1000)
    bow_up = under(skid, trim_deg=30)
    assert bow_up["pitch_mrad"] == approx(moment / PITCH * 1000)
    assert sum(bow_up["bolt_loads_kN"]) == approx(400 * np.cos(np.radians(30)))


def test_stoppers_relieve_friction_in_their_own_direction(skid):
    stopped = skid.but({"stoppers": {"end_kN": 70}}, conditions={"c": {"thrust_fraction": -1}})
    astern, grip = stopped.solved()["conditions"]["c"], 0.3 * (400 + 8 * (300 - 36))
    assert astern["grip_kN"] == approx(grip)
    assert astern["sliding_margin"] == approx(1 - 30 / grip)
    assert astern["sliding_margin_without_stoppers"] == approx(1 - 100 / grip)
    checks = [{"check": "sliding"}, {"check": "sliding", "stoppers": False, "min_safety": 2}]
    rows = stopped.but(criteria=checks).rows("sliding")
    assert [row["value"] for row in rows] == approx([30, 100])
    assert [row["limit"] for row in rows] == approx([grip / 1.5, grip / 2])
    heeled = under(stopped, heel_deg=30)
    assert heeled["sliding_margin"] == heeled["sliding_margin_without_stoppers"] < 1


def test_a_joint_that_opens_fails_and_is_flagged(skid):
    pulled = skid.but({"machine.thrust_kN": 5000}, conditions={"ahead": {"thrust_fraction": 1}})
    assert not pulled.rows("joint_opening")[0]["met"]
    assert "lifts" in pulled.solved()["warnings"][0]


def test_steel_chocks_take_nearly_all_of_a_change_and_do_not_settle(skid):
    result = skid.but({"chocks.resin": "steel", "pouring.temperature_C": 0}).solved()
    assert result["resin_share"] == approx(525 / 526)
    assert result["settlement_mm"] == result["resin_volume_l"] == 0
    assert "curing_time_h" not in result
    assert "machined" in result["unchecked"]["weight_pressure"]


def test_a_plan_and_the_generated_layout_agree(skid, planned):
    condition = {"thrust_fraction": 1, "heel_deg": 10}
    listed, generated = under(planned, **condition), under(skid, **condition)
    assert listed.pop("load_per_bolt_kN") == approx(generated["bolt_loads_kN"])
    for key, value in listed.items():
        assert value == approx(generated[key])


def random_layout(skid, seed):
    """Strips on rows, generated chocks, or an irregular plan, under every kind of load."""
    rng = np.random.default_rng(seed)
    changes = {
        "bedplate": None,
        "chocks.hole_area_mm2": None,
        "bolts.hole_diameter_mm": 45,
        "bolts.stiffness_kN_mm": rng.uniform(200, 3000),
        "machine.centre_x_mm": rng.uniform(1500, 2500),
        "machine.centre_y_mm": rng.uniform(-300, 300),
    }
    if seed % 3 == 0:
        places = rng.uniform(0, 4000, rng.integers(2, 9))
        rows = [{"x_mm": x, "count": int(rng.integers(1, 6))} for x in places]
        changes |= {"chocks.bolts_per_chock": None, "chocks.length_mm": 3500, "bolts.count": None}
        changes |= {"bolts.rows": rows, "bolts.y_mm": 900}
    elif seed % 3 == 1:
        each = int(rng.integers(1, 4))
        changes |= {"chocks.bolts_per_chock": each, "chocks.length_mm": 300 * each - 50}
        changes |= {"bolts.count": 2 * each * int(rng.integers(1, 6)), "bolts.pitch_mm": 300}
        changes |= {"bolts.middle_x_mm": 2000, "bolts.y_mm": 900, "chocks.y_mm": 850}
    else:
        chocks, bolts = [], []
        for cell in rng.permutation(16)[: rng.integers(3, 17)]:
            x, y = 500 + 1000 * (cell // 4), -1200 + 800 * (cell % 4) + rng.uniform(-99, 99)
            length, width, height = rng.uniform([400, 200, 30], [900, 500, 70])
            chocks += [{"x_mm": x, "y_mm": y, "length_mm": length, "width_mm": width}]
            chocks[-1]["height_mm"] = height
            for along in rng.permutation([-150, 20, 140])[: rng.integers(1, 4)]:
                bolts.insert(0, {"x_mm": x + along, "y_mm": y + rng.uniform(-60, 60)})
        changes |= {"chocks.bolts_per_chock": None, "bolts.count": None}
        changes |= {"chocks.plan": chocks, "bolts.plan": bolts}
    keys = ("thrust_fraction", "torque_fraction", "heel_deg", "trim_deg")
    condition = dict(zip(keys, rng.uniform(-1, 1, 4) * [1, 1, 25, 10], strict=True))
    return skid.but(changes, conditions={"c": condition})


def external_load(draft, thrust_fraction=0, torque_fraction=0, heel_deg=0, trim_deg=0):
    """Down, and its first moments in x and y: by cross products in (forward, port, up)."""
    machine = draft.sections["foundation"]["machine"]
    heel, trim = np.radians([heel_deg, trim_deg])
    up = np.array([np.sin(trim), np.cos(trim) * np.sin(heel), np.cos(trim) * np.cos(heel)])
    weight, thrust = -400 * up, np.array([100.0 * thrust_fraction, 0, 0])
    centre = [machine["centre_x_mm"], -machine["centre_y_mm"], 1500]
    moment = np.cross(centre, weight) + np.cross([0, 0, 800], thrust)
    moment[0] -= 60_000 * torque_fraction
    return np.array([-weight[2], moment[1], moment[0]])


def levers(x, y):
    return np.stack([np.ones_like(x), x, y], axis=-1)


def springs_of(result):
    """Each chock as four springs at its Gauss points, which integrate a plane exactly."""
    chocks, bolts = (
        {key: np.array(values) for key, values in result["plan"][part].items()}
        for part in ("chocks", "bolts")
    )
    reach = chocks["length_mm"] * (result["layout"] != "strips")
    holes = bolts["count"]
    if result["layout"] != "strips":
        along = np.abs(bolts["x_mm"] - chocks["x_mm"][:, None]) < chocks["length_mm"][:, None] / 2
        across = np.abs(bolts["y_mm"] - chocks["y_mm"][:, None]) < chocks["width_mm"][:, None] / 2
        holes = (along & across).sum(axis=1)
    area = chocks["length_mm"] * chocks["width_mm"] - holes * np.pi / 4 * 45**2
    x = chocks["x_mm"] + np.outer([-1, -1, 1, 1], reach) / 12**0.5
    y = chocks["y_mm"] + np.outer([-1, 1, -1, 1], chocks["width_mm"]) / 12**0.5
    return area, chocks["height_mm"], levers(x, y), levers(bolts["x_mm"], bolts["y_mm"]), bolts


@pytest.mark.parametrize("seed", range(45))
def test_any_layout_is_in_balance_and_moves_as_a_plane(skid, seed):
    draft = random_layout(skid, seed)
    result, load = draft.solved(), external_load(draft, **draft.sections["conditions"]["c"])
    solved = result["conditions"]["c"]
    area, height, at_chocks, at_bolts, bolts = springs_of(result)
    stiffness, count = result["bolt_stiffness_kN_mm"], bolts["count"]

    def matrix(springs, at):
        return np.einsum("s,si,sj->ij", springs.ravel(), at.reshape(-1, 3), at.reshape(-1, 3))

    quarters = np.tile(3.6 * area / height / 4, (4, 1))
    of_chocks, of_bolts = matrix(quarters, at_chocks), matrix(stiffness * count, at_bolts)
    tightened = np.linalg.solve(of_chocks, external_load(draft) + 300 * count @ at_bolts)
    # With each nut's place on its bolt fixed at tightening, the total energy is least at:
    pull = (300 + stiffness * at_bolts @ tightened) * count @ at_bolts
    plane = np.linalg.solve(of_chocks + of_bolts, load + pull)

    forces = np.array(solved["bolt_forces_kN"])
    assert forces == approx(300 - stiffness * at_bolts @ (plane - tightened))
    sunk = at_chocks @ plane
    assert solved["chock_pressures_MPa"] == approx(3600 * sunk.mean(axis=0) / height)
    on_chocks = np.einsum("qc,qci->i", quarters * sunk, at_chocks)
    assert on_chocks - forces * count @ at_bolts == approx(load, abs=1e-3)
    corners = sunk.mean(axis=0) + 3**0.5 * (sunk - sunk.mean(axis=0))
    assert solved["greatest_pressure_MPa"] == approx((3600 * corners / height).max())
    assert solved["least_pressure_MPa"] == approx((3600 * corners / height).min())
    assert np.dot(solved["bolt_loads_kN"], count) == approx(load[0])


@pytest.mark.parametrize("seed", range(0, 30, 3))
def test_the_loads_on_rows_lie_on_a_line_and_balance_the_pitching_moment(skid, seed):
    draft = random_layout(skid, seed)
    load = external_load(draft, **draft.sections["conditions"]["c"])
    rows = draft.sections["foundation"]["bolts"]["rows"]
    x, count = (np.array([row[key] for row in rows]) for key in ("x_mm", "count"))
    per_bolt = np.array(draft.solved()["conditions"]["c"]["load_per_bolt_kN"])
    assert [2 * count @ per_bolt, 2 * count * x @ per_bolt] == approx(load[:2])
    assert np.polyval(np.polyfit(x, per_bolt, 1), x) == approx(per_bolt)
