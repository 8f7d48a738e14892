"""QuantLib's side of the benchmark: one piece of work as JSON on standard input, its times on standard output.

Every smile is on a unit forward without rates, which spares QuantLib its curves.
"""
import json
import math
import sys
import time

import QuantLib as ql

TODAY = ql.Date(15, 2, 2023)
DAYS = ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = TODAY
NO_RATE = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0.0, DAYS))
SPOT = ql.QuoteHandle(ql.SimpleQuote(1.0))


def timed(work, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(1000 * (time.perf_counter() - start))
    return times, result


def heston_process(p, *scheme):
    return ql.HestonProcess(NO_RATE, NO_RATE, SPOT, p["v0"], p["kappa"], p["theta"], p["xi"], p["rho"], *scheme)


def helpers_of(slices, error):
    return [
        ql.HestonModelHelper(ql.Period(s["days"], ql.Days), ql.NullCalendar(), 1.0, q["strike"],
                             ql.QuoteHandle(ql.SimpleQuote(q["mid"])), NO_RATE, NO_RATE, error)
        for s in slices for q in s["quotes"]
    ]


def calibration(slices, setting=None):
    """The fastest of several settings whose error is within 0.5% of the best of them, or the one named."""
    start = {"v0": 0.04, "kappa": 2.0, "theta": 0.05, "xi": 0.8, "rho": -0.7}
    by_vol = helpers_of(slices, ql.BlackCalibrationHelper.ImpliedVolError)
    by_price = helpers_of(slices, ql.BlackCalibrationHelper.PriceError)
    over_vega = [1 / q["vega"] ** 2 for s in slices for q in s["quotes"]]

    def fit(helpers, weights, order):
        model = ql.HestonModel(heston_process(start))
        engine = ql.AnalyticHestonEngine(model, order)
        for helper in helpers:
            helper.setPricingEngine(engine)
        stop = ql.EndCriteria(200, 20, 1e-5, 1e-5, 1e-5)
        model.calibrate(helpers, ql.LevenbergMarquardt(1e-8, 1e-4, 1e-4), stop, ql.NoConstraint(), weights)
        return model

    def rmse(model):
        engine = ql.AnalyticHestonEngine(model, 1e-9, 100000)
        for helper in by_vol:
            helper.setPricingEngine(engine)
        return 100 * math.sqrt(sum(helper.calibrationError() ** 2 for helper in by_vol) / len(by_vol))

    tried = []
    for order in (16, 24, 32, 64):
        for name, helpers, weights in (("price over vega", by_price, over_vega), ("volatility", by_vol, [])):
            label = f"{order} Laguerre nodes, errors in {name}"
            if setting not in (None, label):
                continue
            try:
                times, model = timed(lambda: fit(helpers, weights, order), 1)
                tried.append((times[0], rmse(model), label))
            except RuntimeError:
                continue
    best = min(error for _, error, _ in tried)
    ms, error, label = min(one for one in tried if one[1] <= 1.005 * best)
    return {"times": [ms], "rmse": error, "setting": label}


def simulation(parameters, days, steps, paths, runs):
    """Antithetic paths share their random numbers, and each counts as a path."""
    def price():
        process = heston_process(parameters, ql.HestonProcess.QuadraticExponentialMartingale)
        option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 1.0), ql.EuropeanExercise(TODAY + days))
        option.setPricingEngine(ql.MCPREuropeanHestonEngine(
            process, timeSteps=steps, antitheticVariate=True, requiredSamples=paths // 2, seed=1))
        return 2 * option.NPV(), 2 * option.errorEstimate()

    times, (value, error) = timed(price, runs)
    return {"times": times, "straddle": value, "error": error}


def svi(slices, runs):
    def fit(s):
        quotes, years = s["quotes"], s["days"] / 365
        at_the_money = min(quotes, key=lambda q: abs(q["strike"] - 1))["mid"]
        variance = at_the_money ** 2 * years
        section = ql.SviInterpolatedSmileSection(
            TODAY + s["days"], 1.0, [q["strike"] for q in quotes], False, at_the_money, [q["mid"] for q in quotes],
            variance / 2, 0.3 * math.sqrt(variance), math.sqrt(variance), -0.6, 0.0,
            False, False, False, False, False)
        return [q["bid"] <= section.volatility(q["strike"]) <= q["ask"] for q in quotes]

    times, inside = timed(lambda: [hit for s in slices for hit in fit(s)], runs)
    return {"times": times, "inside": sum(inside) / len(inside)}


def replication(days, strikes, vols, swaps, runs):
    """Stands in for ReplicatingVarianceSwapEngine, which the Python binding leaves out: the same strip and sums."""
    surface = ql.BlackVarianceSurface(
        TODAY, ql.NullCalendar(), [TODAY + day for day in days], strikes, ql.Matrix(vols), DAYS)
    surface.enableExtrapolation()

    def wing(kind, strip, years):
        total = slope = 0.0
        for near, far in zip(strip, strip[1:]):
            before, slope = slope, abs(1 - math.log(far / near) / (far - near))
            total += (slope - before) * ql.blackFormula(kind, near, 1.0, math.sqrt(surface.blackVariance(years, near)))
        return 2 * total / years

    def strike(swap):
        years = swap["days"] / 365
        return 100 * math.sqrt(wing(ql.Option.Put, swap["puts"], years) + wing(ql.Option.Call, swap["calls"], years))

    times, fair = timed(lambda: [strike(swap) for swap in swaps], runs)
    return {"times": times, "strikes": fair}


WORK = {"calibration": calibration, "simulation": simulation, "svi": svi, "replication": replication,
        "version": lambda: ql.__version__}
json.dump(WORK[sys.argv[1]](**json.load(sys.stdin)), sys.stdout)
