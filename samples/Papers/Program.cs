using System.Globalization;
using Papers;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is ["gallery", var folder])
{
    Gallery.Draw(new(Console.Out, folder));
    return 0;
}

(string Name, Action<Page> Walk)[] papers =
    [("furtado", FurtadoAlvarenga.Walk), ("oliveira", Oliveira.Walk), ("morita", MoritaBuenoPires.Walk)];
if (args.Except(papers.Select(paper => paper.Name)).Any())
{
    Console.Error.WriteLine("error: name any of furtado, oliveira and morita (nothing for all), or gallery FOLDER.");
    return 2;
}

foreach ((string name, Action<Page> walk) in papers.Where(paper => args.Length == 0 || args.Contains(paper.Name)))
    walk(new(Console.Out, Path.Combine("artifacts", "papers", name)));
return 0;
