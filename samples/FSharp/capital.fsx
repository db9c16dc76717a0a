// With the packages in a NuGet source (see the README):  dotnet fsi samples/FSharp/capital.fsx
#r "nuget: OpRisk.IO, 1.2.0"

open System.IO
open OpRisk.Capital
open OpRisk.Distributions
open OpRisk.Extremes
open OpRisk.IO

let events = LossFile.Read(Path.Combine(__SOURCE_DIRECTORY__, "../data/danish-fire-events.csv"))

let building = [| for loss in events do if loss.Cell = "Building" then loss.Amount |]
let tail = GpdMaximumLikelihood(threshold = 5.0).Fit building
printfn $"Building losses above 5: shape %.3f{tail.Model.Shape} from {tail.Exceedances} exceedances"

let year = FftAggregator().Aggregate(PoissonFrequency 100.0, LogNormalDistribution(mu = 0.0, sigma = 2.0))
printfn $"Poisson(100) x lognormal(0, 2): VaR %.1f{year.ValueAtRisk 0.999}"

let recommended = CapitalModel.Recommended.Run events

for cell in recommended.Cells do
    printfn $"%-10s{cell.Name} %8.1f{cell.ValueAtRisk}"

printfn $"Recommended capital %.0f{recommended.Capital}; once in 100 years %.0f{recommended.AnnualLoss.ValueAtRisk 0.99}"
recommended.Warnings |> Seq.countBy _.Code |> Seq.iter (fun (code, count) -> printfn $"{count} x {code}")

// A model of your own choosing: Poisson counts, and a GPD tail from 5.
let settings = CellSettings(Severity = SplicedSeverity(ThresholdRule = FixedThreshold 5.0))
let result = CapitalModel(Defaults = settings, Replicates = 0).Run events
printfn $"Capital %.1f{result.Capital}"
