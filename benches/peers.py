"""Times the same work in SciPy, NumPy, Ciw and whittlehurst. Prints JSON, in milliseconds."""

import json
import statistics
import time
from importlib.metadata import version

import ciw
import numpy as np
import scipy.sparse
import scipy.sparse.linalg
import whittlehurst


def least(runs, work):
    """The least time of several runs, after one to warm up."""
    times = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        work()
        times.append(1e3 * (time.perf_counter() - start))
    return min(times[1:])


def chain(n):
    """The balance equations of the cognitive chain with one reserved channel, less the likeliest state's."""
    primary, secondary = 0.35 * n, 0.45 * n
    states = [(i, j) for i in range(n + 1) for j in range(min(n - i, n - 1) + 1)]
    index = {state: place for place, state in enumerate(states)}
    entries = []
    for i, j in states:
        moves = [((i - 1, j), i), ((i, j - 1), j)]
        moves.append(((i + 1, min(j, n - i - 1)), primary * (i < n)))
        moves.append(((i, j + 1), secondary * (i + j < n - 1)))
        for target, rate in moves:
            if rate:
                entries += [(index[target], index[i, j], rate), (index[i, j], index[i, j], -rate)]
    rows, columns, rates = zip(*entries)
    matrix = scipy.sparse.csc_matrix((rates, (rows, columns)))
    anchor = index[int(primary), int(secondary)]
    rest = np.delete(np.arange(len(states)), anchor)
    return matrix[rest][:, rest].tocsc(), -matrix[rest][:, anchor].toarray().ravel()


def sparse_lu(n, runs):
    """The faster of SuperLU's two usual orderings, without the time to build the matrix."""
    matrix, right = chain(n)
    return min(
        least(runs, lambda order=order: scipy.sparse.linalg.splu(matrix, permc_spec=order).solve(right))
        for order in ("COLAMD", "MMD_AT_PLUS_A")
    )


def noise(length=2**20, hurst=0.8):
    """Circulant embedding with real transforms."""
    powers = np.arange(length + 2.0) ** (2 * hurst)
    covariance = 0.5 * (powers[1:] - 2 * powers[:-1] + np.concatenate([powers[1:2], powers[:-2]]))
    eigenvalues = np.fft.rfft(np.concatenate([covariance, covariance[-2:0:-1]])).real
    draws = np.random.default_rng(1).standard_normal(2 * length + 2).view(complex)
    return np.fft.irfft(np.sqrt(np.maximum(eigenvalues, 0) * length) * draws)[:length]


def calls(count=30_000):
    """The time that a million calls on 30 channels would take."""
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(22)],
        service_distributions=[ciw.dists.Exponential(1)],
        number_of_servers=[30],
        queue_capacities=[0],
    )
    return least(3, lambda: ciw.Simulation(network).simulate_until_max_time(count / 22)) * 1e6 / count


def network(moves=32 * 300_000):
    """The time for as many arrivals and services as Headroom's effort 1, and the mean stay at each station."""
    stations = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(2), None, None],
        service_distributions=[ciw.dists.Exponential(1 / mean) for mean in (0.3, 1, 0.4)],
        number_of_servers=[1, 2, 1],
        routing=[[0.0, 0.6, 0.3], [0.0, 0.0, 0.5], [0.2, 0.0, 0.0]],
    )
    times, stays = [], []
    for seed in range(12):
        ciw.seed(seed)
        start = time.perf_counter()
        simulation = ciw.Simulation(stations)
        simulation.simulate_until_max_time(4000)
        spent = 1e3 * (time.perf_counter() - start)
        records = simulation.get_all_records()
        times.append(spent * moves / (len(records) + simulation.nodes[0].number_of_individuals))
        settled = [record for record in records if record.arrival_date > 200]
        stays.append(
            [statistics.mean(r.exit_date - r.arrival_date for r in settled if r.node == node) for node in (1, 2, 3)]
        )
    return {
        "time": min(times),
        "stays": [
            {"mean": statistics.mean(means), "error": statistics.stdev(means) / len(means) ** 0.5}
            for means in zip(*stays)
        ],
    }


if __name__ == "__main__":
    series = noise()
    report = {
        "chain100": sparse_lu(100, 31),
        "chain300": sparse_lu(300, 21),
        "noise": least(9, noise),
        "millionCalls": calls(),
        "network": network(),
        "estimators": least(3, lambda: whittlehurst.whittle(series)),
        "versions": ", ".join(f"{name} {version(name)}" for name in ("scipy", "numpy", "ciw", "whittlehurst")),
    }
    print(json.dumps(report))
