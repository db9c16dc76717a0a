using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using OpRisk.Numerics.Simd;

namespace OpRisk.Capital;

/// <summary>
/// The points over which a candidate is integrated. Point [median, shape] is entry median·shapes + shape.
/// </summary>
internal sealed class TailGrid
{
    // Coarse grids find the posterior, and a fine one integrates it.
    private const int CoarseShapes = 16;
    private const int CoarseMedians = 8;
    private const int FineShapes = 24;
    private const int FineMedians = 12;

    /// <summary>Each grid spans this many standard deviations of the one before, to each side of its mean.</summary>
    private const double Deviations = 4.5;

    /// <summary>
    /// From this many losses the posterior can be narrower than the first grid's step, and needs a second look.
    /// </summary>
    private const int SharpFrom = 150;

    // Keeps products of masses and priors clear of underflow.
    private const double LeastMassLn = -200;

    private TailGrid(double[] positions, double[] medians)
    {
        Positions = positions;
        Medians = medians;
        Masses = new double[positions.Length * medians.Length];
        Places = new double[Masses.Length];
    }

    /// <summary>The shapes, as positions in (0, 1).</summary>
    public double[] Positions { get; }

    /// <summary>The medians m of ln(x/u), in equal steps of ln m.</summary>
    public double[] Medians { get; }

    /// <summary>Each point's share of the evidence.</summary>
    public double[] Masses { get; }

    /// <summary>Each point's place on <see cref="HeavinessGrid"/>.</summary>
    public double[] Places { get; }

    /// <summary>The logarithm of the integral of the likelihood, with a flat prior for ln g.</summary>
    public double LogEvidence { get; private set; }

    /// <summary>Narrows the grid by the posterior's moments, which vary smoothly with the losses.</summary>
    public static TailGrid Fit<TFamily>(TailThreshold threshold, AveragingRevision revision)
        where TFamily : struct, ITailFamily
    {
        // The error of ln m is about 1/√k, and the rough median is off by up to a half when the tail is not Pareto.
        double centre = Math.Log(threshold.RoughMedian());
        double radius = 0.5 + (3 / Math.Sqrt(threshold.Above));
        var shapes = new Interval(0, 1);
        var logMedians = new Interval(centre - radius, centre + radius);
        for (int pass = threshold.Rank < SharpFrom ? 1 : 2; pass > 0; pass--)
        {
            TailGrid coarse = Evaluate<TFamily>(threshold, revision, shapes, CoarseShapes, logMedians, CoarseMedians);
            Span<double> byShape = new double[CoarseShapes];
            Span<double> byMedian = new double[CoarseMedians];
            for (int row = 0; row < CoarseMedians; row++)
            {
                ReadOnlySpan<double> masses = coarse.Masses.AsSpan(row * CoarseShapes, CoarseShapes);
                TensorPrimitives.Add(byShape, masses, byShape);
                byMedian[row] = TensorPrimitives.Sum(masses);
            }

            shapes = shapes.Around(byShape);
            shapes = new(Math.Max(shapes.From, 0), Math.Min(shapes.To, 1));
            logMedians = logMedians.Around(byMedian);
        }

        return Evaluate<TFamily>(threshold, revision, shapes, FineShapes, logMedians, FineMedians);
    }

    private static TailGrid Evaluate<TFamily>(
        TailThreshold threshold, AveragingRevision revision, Interval shapes, int shapeCount, Interval logMedians,
        int medianCount)
        where TFamily : struct, ITailFamily
    {
        double[] logs = logMedians.Midpoints(medianCount);
        var grid = new TailGrid(shapes.Midpoints(shapeCount), Array.ConvertAll(logs, Math.Exp));
        Span<double> masses = grid.Masses;
        Span<double> logHeaviness = stackalloc double[masses.Length];
        Span<double> jacobian = stackalloc double[masses.Length];
        var kernel = new TailLikelihood<TFamily>(
            threshold, grid.Positions, grid.Medians, masses, logHeaviness, jacobian);
        Lanes.Run(ref kernel);

        double sizeAdjustment = revision.SizeAdjustment(TFamily.Name, threshold.TailCount);
        for (int row = 0; row < medianCount; row++)
        {
            double paretoLn = logs[row] - Math.Log(Math.Log(2));
            for (int shape = 0; shape < shapeCount; shape++)
            {
                int point = (row * shapeCount) + shape;
                masses[point] += revision.BendPriorLn(logHeaviness[point] - paretoLn);
                grid.Places[point] = HeavinessGrid.Place(logHeaviness[point] + sizeAdjustment);
            }
        }

        double peak = TensorPrimitives.Max<double>(masses);
        Lanes.Map(masses, masses, new ExpBelow(peak));
        TensorPrimitives.Multiply(masses, jacobian, masses);
        double total = TensorPrimitives.Sum<double>(masses);
        TensorPrimitives.Divide(masses, total, masses);
        grid.LogEvidence = peak + Math.Log(total * shapes.Width * logMedians.Width / masses.Length);
        return grid;
    }

    private readonly record struct Interval(double From, double To)
    {
        public double Width => To - From;

        public double[] Midpoints(int count)
        {
            double[] points = new double[count];
            for (int i = 0; i < count; i++) points[i] = From + (Width * (i + 0.5) / count);
            return points;
        }

        /// <summary>The interval that holds a distribution with these masses on the midpoints.</summary>
        public Interval Around(ReadOnlySpan<double> masses)
        {
            double mean = 0;
            double square = 0;
            for (int i = 0; i < masses.Length; i++)
            {
                mean += masses[i] * (i + 0.5);
                square += masses[i] * (i + 0.5) * (i + 0.5);
            }

            // Each mass stands for a whole step, whose own variance is 1/12.
            double radius = Deviations * Math.Sqrt(square - (mean * mean) + (1.0 / 12));
            double step = Width / masses.Length;
            return new(From + (step * (mean - radius)), From + (step * (mean + radius)));
        }
    }

    private readonly struct ExpBelow(double peak) : ILaneFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T x)
            where T : struct, ILanes<T> => LaneMath.Exp(T.Max(x - T.Of(peak), T.Of(LeastMassLn)));
    }
}
