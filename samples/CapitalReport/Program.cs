using OpRisk.Cli;

// `oprisk capital` with `new CapitalModel()` and its report, so that scripts written for this program keep their numbers.
return Tool.RunCapitalReport(args, Terminal.OfProcess());
