namespace OpRisk.Reporting.Html;

/// <summary>The page's style sheet, for screen and paper.</summary>
internal static class PageStyle
{
    public const string Css = """
        html { font: 15px/1.45 Arial, Helvetica, "Liberation Sans", sans-serif; color: #1a1a1a; background: #fff; }
        body { max-width: 62rem; margin: 0 auto; padding: 1.5rem; overflow-wrap: break-word; }
        h1 { font-size: 1.7rem; margin: 0 0 .3rem; }
        h2 { font-size: 1.35rem; margin: 2.2rem 0 .7rem; padding-bottom: .2rem; border-bottom: 2px solid #0072b2; }
        h3 { font-size: 1.2rem; margin: 2rem 0 .5rem; padding-bottom: .2rem; border-bottom: 1px solid #999; }
        h1, h2, h3, caption, summary { break-after: avoid; }
        p, ul, dl { margin: .5rem 0; }
        a { color: #005a8e; }
        nav { margin: .8rem 0; display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; }
        code { font-size: .8rem; color: #555; white-space: nowrap; }
        .note { color: #4d4d4d; font-size: .88rem; }
        #capital { margin: 1rem 0; padding: .7rem 1.2rem; border: 1px solid #0072b2; border-left-width: 6px;
          background: #f2f8fc; }
        #capital-amount { font-size: 2.3rem; font-weight: bold; line-height: 1.1; }
        #capital-warning { padding: .4rem .7rem; border: 2px solid #b3261e; color: #b3261e; font-weight: 600; }
        .warnings { list-style: none; padding: 0; }
        .warnings li.grave { border-color: #b3261e; background: #fdeeed; font-weight: 600; }
        .warnings li.routine { border-color: #999; background: #f5f5f5; }
        .warnings li { margin: .3rem 0; padding: .25rem .7rem; border-left: 4px solid #d55e00; background: #fdf5ee;
          break-inside: avoid; }
        summary { cursor: pointer; color: #005a8e; }
        .table { margin: 1.1rem 0 .4rem; overflow-x: auto; }
        .short, tr, figure, dl { break-inside: avoid; }
        table { border-collapse: collapse; min-width: min(100%, 36rem); font-size: .93rem; font-variant-numeric: tabular-nums; }
        caption { text-align: left; font-weight: bold; font-size: 1rem; padding-bottom: .3rem; }
        th, td { padding: .25rem .6rem; text-align: right; vertical-align: top; border-bottom: 1px solid #ddd; }
        th { vertical-align: bottom; border-bottom: 1px solid #555; }
        .w { text-align: left; overflow-wrap: anywhere; min-width: 7rem; }
        dl { display: grid; grid-template-columns: minmax(6rem, max-content) 1fr; gap: .2rem 1.2rem; }
        dt { font-weight: bold; }
        dd { margin: 0; overflow-wrap: anywhere; }
        .charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 26rem), 1fr));
          gap: 1.2rem 2rem; margin: 1.2rem 0; }
        figure { margin: 0; }
        figure > svg { display: block; width: 100%; height: auto; }
        .wide { margin: 1.2rem 0; }
        .tables { display: flex; flex-wrap: wrap; gap: 0 2rem; }
        .tables > * { flex: 0 1 auto; min-width: min(100%, max(50% - 1rem, 22rem)); max-width: 100%; }
        .tables > .charts { display: block; width: calc(50% - 1rem); }
        .tables table { min-width: 100%; }
        .tables td { white-space: nowrap; }
        .tables .w { min-width: 0; overflow-wrap: normal; }
        .tables .note { max-width: 28rem; }
        #curve > div { width: calc(50% - 1rem); }
        #curve .w { white-space: normal; overflow-wrap: anywhere; }
        @page { margin: 15mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt Arial, sans-serif; } }
        @media print {
          html { font-size: 9.5pt; }
          body { max-width: none; padding: 0; }
          nav { display: none; }
          details::details-content { content-visibility: visible; }
          a { color: inherit; text-decoration: none; }
          .table { overflow: visible; }
          .wide > svg { max-height: 205mm; }
          th, td { padding: .12rem .45rem; }
          .charts { grid-template-columns: 1fr 1fr; gap: .6rem 1rem; }
        }
        """;
}
