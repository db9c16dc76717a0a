// With the packages in a NuGet source (see the README):  dotnet fsi samples/FSharp/capital.fsx
#r "nuget: OpRisk.IO, 1.1.0"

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

let settings = CellSettings(Severity = SplicedSeverity(ThresholdRule = FixedThreshold 5.0))
let result = CapitalModel(Defaults = settings, Replicates = 0).Run events

for cell in result.Cells do
    printfn $"%-10s{cell.Name} %8.1f{cell.ValueAtRisk}"

printfn $"Capital %.1f{result.Capital}"
result.Warnings |> Seq.countBy _.Code |> Seq.iter (fun (code, count) -> printfn $"{count} x {code}")
