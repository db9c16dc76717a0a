using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace OpRisk.Reporting.Tests.Support;

/// <summary>
/// Headless Chromium with a new profile, driven through its DevTools protocol on the loopback port that it picks.
/// </summary>
internal sealed class Browser : IAsyncDisposable
{
    private const string Setting = "OPRISK_CHROMIUM";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("oprisk-browser-");
    private readonly CancellationTokenSource deadline = new(TimeSpan.FromMinutes(3));
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null } };
    private readonly List<JsonNode> events = [];
    private Process? process;
    private string? session;
    private int lastId;

    /// <summary>
    /// Errors and warnings of the console, uncaught exceptions, dialogs, and every request but that for the page.
    /// </summary>
    public string[] Complaints =>
    [
        .. events.Select(message => (string?)message["method"] switch
        {
            "Runtime.exceptionThrown" => $"exception: {message["params"]!["exceptionDetails"]!["exception"]?["description"]}",
            "Runtime.consoleAPICalled" => $"console: {message["params"]!["args"]}",
            "Log.entryAdded" => $"log: {message["params"]!["entry"]!["text"]}",
            "Page.javascriptDialogOpening" => "dialog",
            "Network.requestWillBeSent" when (string)message["params"]!["request"]!["url"]! is var url && url != PageUrl && url != "data:," => $"request: {url}",
            _ => null,
        }).OfType<string>(),
    ];

    private string PagePath => Path.Combine(folder.FullName, "page.html");

    private string PageUrl => new Uri(PagePath).AbsoluteUri;

    /// <summary>Opens the page as a file. Without a browser the test is skipped.</summary>
    public static async Task<Browser> Open(Func<string> html)
    {
        string? program = Find();
        Assert.SkipWhen(program is null, $"No Chromium was found on PATH; install it or set {Setting} to its path.");
        string page = html();
        var browser = new Browser();
        try
        {
            await File.WriteAllTextAsync(browser.PagePath, page);
            await browser.Start(program!);
            await browser.Load();
            return browser;
        }
        catch
        {
            await browser.DisposeAsync();
            throw;
        }
    }

    public async Task<JsonNode> Evaluate(string expression)
    {
        JsonNode reply = await Call("Runtime.evaluate", new() { ["expression"] = expression, ["returnByValue"] = true });
        return reply["result"]!["value"] ?? throw new InvalidOperationException($"The expression gave no value: {reply}");
    }

    /// <summary>Lays the page out for paper or a screen, at this width in CSS pixels.</summary>
    public async Task Emulate(string media, int width)
    {
        await Call("Emulation.setEmulatedMedia", new() { ["media"] = media });
        await Call(
            "Emulation.setDeviceMetricsOverride",
            new() { ["width"] = width, ["height"] = 900, ["deviceScaleFactor"] = 1, ["mobile"] = false });
    }

    public async ValueTask DisposeAsync()
    {
        if (process is not null)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync();
            process.Dispose();
        }

        socket.Dispose();
        deadline.Dispose();
        try
        {
            folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // A helper process may still be closing its files; the folder is a temporary one.
        }
    }

    private static string? Find() => Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } given ? given : (
        from name in (string[])["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"]
        from directory in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(directory, name)).FirstOrDefault(File.Exists);

    private async Task Start(string program)
    {
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-port=0",
            $"--user-data-dir={Path.Combine(folder.FullName, "profile")}",
            .. !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "about:blank",
        ];
        var address = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var said = new StringBuilder();
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is null)
                address.TrySetException(new InvalidOperationException($"Chromium ended before it listened: {said}"));
            else if (line.Data.Split("DevTools listening on ") is [_, var url]) address.TrySetResult(url);
            else said.AppendLine(line.Data);
        };
        process.BeginErrorReadLine();
        await socket.ConnectAsync(new(await address.Task.WaitAsync(deadline.Token)), deadline.Token);
    }

    private async Task Load()
    {
        JsonNode target = await Call("Target.createTarget", new() { ["url"] = "about:blank" });
        session = (string?)(await Call("Target.attachToTarget", new() { ["targetId"] = (string?)target["targetId"], ["flatten"] = true }))["sessionId"];
        foreach (string domain in (string[])["Page", "Runtime", "Log", "Network"]) await Call($"{domain}.enable", []);
        await Call("Page.setLifecycleEventsEnabled", new() { ["enabled"] = true });
        string? loader = (string?)(await Call("Page.navigate", new() { ["url"] = PageUrl }))["loaderId"];
        while (!events.Exists(IsIdle)) events.Add(await Receive());

        bool IsIdle(JsonNode message) =>
            (string?)message["method"] == "Page.lifecycleEvent" && (string?)message["params"]!["name"] == "networkIdle"
                && (string?)message["params"]!["loaderId"] == loader;
    }

    private async Task<JsonNode> Call(string method, JsonObject parameters)
    {
        var request = new JsonObject { ["id"] = ++lastId, ["method"] = method, ["params"] = parameters };
        if (session is not null) request["sessionId"] = session;
        await socket.SendAsync(
            Encoding.UTF8.GetBytes(request.ToJsonString()), WebSocketMessageType.Text, endOfMessage: true, deadline.Token);
        while (true)
        {
            JsonNode message = await Receive();
            if ((int?)message["id"] == lastId)
                return message["result"] ?? throw new InvalidOperationException($"{method} failed: {message}");
            events.Add(message);
        }
    }

    private async Task<JsonNode> Receive()
    {
        using var message = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        WebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(buffer, deadline.Token);
            message.Write(buffer, 0, part.Count);
        }
        while (!part.EndOfMessage);
        return JsonNode.Parse(message.ToArray())!;
    }
}
