namespace OpRisk.IO.Text;

/// <summary>
/// Every word that the reader knows, in English, Portuguese, Spanish, French, German and Italian, in that order.
/// An entry is a choice in a regular expression over <see cref="Spelling.Key"/>: lower case, with no accents, spaces or
/// punctuation.
/// </summary>
internal static partial class Vocabulary
{
    public const string Links = "of|in|d[aeo]|em|del|la|en|du|des|der|di|della";
    public const string In = "in|em|en";
    public const string Event = "event|incident|evento|evenement|ereignis";

    // Headers that name a job. "Other" words are tried only when no English or Portuguese header is there.
    public const string Date = "date|data|dt";
    public const string OtherDate = "fecha|datum";
    public const string Day = "timestamp|day|dia|datum";
    public const string DateQualifiers =
        "of|d[aeo]|in|em|event|loss|incident|occurrence|accounting|booking|posting|discovery|transaction|trade|"
        + "trading|value|time|stamp|evento|perda|ocorrencia|contabil|contabilizacao|lancamento|descoberta|pregao|hora";
    public const string OtherDateQualifiers =
        "contable|perdida|ocurrencia|registro|d?evenement|comptable|comptabilisation|survenance|perte|buchungs|"
        + "ereignis|schadens?|eintritts|contabile|contabilizzazione|accadimento|perdita";
    public const string Month = "month|mes|mois|monat|mese";
    public const string Quarter = "quarter|trimestre|quartal";
    public const string AnyPeriod = "period|periodo|periode";
    public const string Period = $"year|ano|annee|jahr|anno|{Month}|{Quarter}|{AnyPeriod}";
    public const string RareDate = "(?:observation|obs|ref|reference)(?:date|period)|(?:fiscal|financial)year|fy";
    public const string Amount = "amount|amt|losses|loss|valor|vlr|vl|perdas?|montante|prejuizo";
    public const string OtherAmount =
        "importe|monto|perdidas?|montant|pertes?|betrag|verlust|schaden|importo|perdit[ae]";
    public const string AmountQualifiers =
        "of|d[aeo]|in|em|gross|net|total|value|event|operational|local|original|reporting|currency|brut[oa]|"
        + "liquid[oa]|efetiv[oa]|evento|operacional|thousands?|millions?|milhoes|milhares|mil|mn|[km]|000s?";
    public const string OtherAmountQualifiers = "net[oa]|brute?|nett[eoa]|brutto|hohe|s|lord[oa]|totale";
    public const string Value = "value|valor";
    public const string Price = "price|close|closing|last|pxlast|preco|fechamento|cotacao|ultimo";
    public const string Cell = "(?:risk)?cell(?:name)?|celula(?:derisco)?|unitofmeasure|uom";
    public const string OtherCell = "celda|cellule|zelle|cella";
    public const string BusinessLine = "(?:basel)?(?:businessline|lineofbusiness)|linha(?:de)?negocios?|bl|lob";
    public const string OtherBusinessLine =
        "linea(?:de)?negocios?|ligne(?:de)?metier|geschaftsfeld|linea(?:di)?business";
    public const string EventType =
        "(?:basel)?(?:loss)?event(?:type|category)|typeofevent|(?:tipo|categoria)(?:d[eo])?evento|et";
    public const string OtherEventType =
        "(?:type|categorie)d?evenement|ereignis(?:typ|art|kategorie)|tipo(?:logia)?(?:di)?evento";
    public const string FirstLevel = "(?:level|nivel|[ln])?1|name|nome";
    public const string Code = "code|id|codigo|cod|codice";
    public const string Currency = "currency|ccy|curr|moeda|moneda|divisa|devise|wa?e?hrung|valuta";
    public const string CurrencyQualifiers =
        "original|local|loss|transaction|reporting|booking|iso|code|name|codigo|nome|origine|buchungs|codice";
    public const string Id = "id|ref|reference|number|no|nr|key|code|numero|num|codigo|cod|referencia|nummer|codice";
    public const string EventCount = $"(?:number|no|count|numero|nombre|anzahl)(?:{Links}|d)?(?:{Event}|loss)(?:e?s|se)|"
        + $"(?:{Event}|loss)count";
    public const string IdQualifiers = $"{Event}|loss|case|risk|op|perda|ocorrencia|perdida|d?evenement|schaden|fall";

    // Parts of a header that tell what a passed-over column holds.
    public const string Money =
        $"{Amount}|{OtherAmount}|cost|provision|gross|custo(?!m)|provisao|cout|kosten|ruckstellung";
    public const string CodeLast =
        "code|(?<!pa)id|number|type|category|level|cent(?:re|er)|count|year|stelle|konto|nummer";
    public const string CodeFirst = "codigo|numero|tipo|centr[oe]|cuenta|code|compte|codice";
    public const string Recovery =
        "recover|recuper|ressarc|reembols|recobr|recouvr|rembours|erstatt|ruckfl|minderung|rimbors";
    public const string Insurance = "insur|segur|assur|versicher|assicur";
    public const string Without = "non|un|excl|excluding|without|than|nao|sem|no|sin|hors|nicht|ohne|senza";
    public const string Net = "(?<!mo|inter|intra)net(?!work)|liquid[oa](?!c)|(?:after|less)recover";
    public const string Status =
        "status|(?<!e)state(?!ment)|active|isvalid|situacao|estado|statut|etat|zustand|stato|boundary|creditrelated|"
        + "exclu|inclu";
    public const string Source = "source|origin|database|origem|fonte|origen|fuente|herkunft|quelle";
    public const string ExchangeRate = "fxrate|exchangerate|conversionrate|cambio|tauxdechange|wechselkurs";

    // Whole values.
    public const string NotALoss =
        "nearmiss.*|noloss|rejected|cancell?ed|void(?:ed)?|deleted|duplicate|draft|potential(?:loss)?|"
        + "poten[ctz]i[ae]ll?e?|gain|timing(?:loss)?|reversed|excluded|opportunitycost|"
        + "quaseperda|rejeitad[oa]|cancelad[oa]|anulad[oa]|duplicad[oa]|rascunho|ganho|estornad[oa]|"
        + "(?:cuasi|casi)perdida|rechazad[oa]|borrador|ganancia|quasiperte|rejetee?|annulee?|doublon|brouillon|"
        + "beinahe(?:verlust|schaden)|abgelehnt|storniert|duplikat|entwurf|gewinn|"
        + "quasiperdita|respint[oa]|rifiutat[oa]|annullat[oa]|duplicat[oa]|bozza";
    public const string External = "external(?:data|loss)?|consortium|scenario|extern[oae]?|estern[oa]";
    public const string Reversal =
        "reversal|(?:direct|insurance)?recovery|estorno|recuperacao|recuperacion|recouvrement|storno|recupero";
    public const string ALoss =
        "open|closed|approved|booked|confirmed|final|abert[oa]|fechad[oa]|encerrad[oa]|aprovad[oa]|abiert[oa]|"
        + "cerrad[oa]|aprobad[oa]|ouverte?|clos|cloturee?|validee?|offen|geschlossen|abgeschlossen|genehmigt|"
        + "apert[oa]|chius[oa]|approvat[oa]";
    public const string Debit = "d|dr|db|debit|debito|debe|s|soll|dare";
    public const string Credit = "c|cr|credit|credito|haber|h|haben|a|avere";

    // Words of a unit. "mil" is a thousand in Portuguese and Spanish but a million in English, so it stays as written.
    public const string Thousand = "k|t|000|thousands?|milhar(?:es)?|miles|milliers?|tausend|tsd|migliaia";
    public const string Million = "mm?|mn|mi|mio|mln|millions?|milh(?:ao|oes)|millones|millionen|milioni";
    public const string Billion = "bn|mrd|mld|billions?|bilh(?:ao|oes)|milliards?|milliarden|miliardi";

    // The rest match text as it is written, so they carry their accents. The longer of two words comes first.
    public const string Total = "totals|totais|totales|totaux|totale|totali|total|somat[oó]rio|soma|suma|somme|"
        + "(?:zwischen|gesamt)?summe|(?:ins)?gesamt|somma|sum";

    // Not "loss" or "perda": a total loss is a kind of event.
    public const string TotalQualifiers =
        "grand|overall|all|year|annual|monthly|month|losses|amount|of|for|geral|ano|anual|mensal|mese|m[eê]s|"
        + "perdas|valor|d[aeo]s?|g[eé]n[eé]rale?|año|sous|année|annuel|jahr|complessivo|anno|[qh](?=[0-9])";
    public const string Statistic =
        "count|average|mean|median|max(?:imum)?|min(?:imum)?|contagem|m[eé]dia|mediana|m[aá]ximo|m[ií]nimo|"
        + "promedio|moyenne|anzahl|mittelwert|massimo";
    public const string Note = "notes?|source|notas?|fonte|obs|fuente|quelle|hinweis";

    /// <summary>Every word of <see cref="Total"/> holds one of these.</summary>
    public static string[] TotalStems { get; } = ["tota", "sum", "soma", "somm", "gesamt"];

    /// <summary>Marks for a value that is not known, in upper case.</summary>
    public static string[] Unknown { get; } = ["", ".", "-", "NULL", "NA", "N/A", "NAN", "#N/A", "ND", "N/D"];

    /// <summary>Words of a date that say nothing, and then the names of each month.</summary>
    public static string[] Months { get; } =
    [
        "de del of st nd rd th º er monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu "
        + "thur thurs fri sat sun segunda terça quarta quinta sexta sábado domingo feira seg ter qua qui sex sáb dom",
        "jan january janeiro ene enero janv janvier januar jänner gen gennaio",
        "feb february fev fevereiro febrero fév févr fevr février fevrier februar febbraio",
        "mar march março marco marzo mars mär märz mrz",
        "apr april abr abril avr avril aprile",
        "may mai maio mayo mag maggio",
        "jun june junho junio juin juni giu giugno",
        "jul july julho julio juil juillet juli lug luglio",
        "aug august ago agosto août aout",
        "sep sept september set setembro septiembre septembre settembre",
        "oct october out outubro octubre octobre okt oktober ott ottobre",
        "nov november novembro noviembre novembre",
        "dec december dez dezembro dic diciembre déc décembre decembre dezember dicembre",
    ];

    /// <summary>Currencies as a column may spell them out, by their keys.</summary>
    public static string CurrencyNames { get; } =
        "usdollar=USD usdollars=USD unitedstatesdollar=USD dolaramericano=USD dolarestadounidense=USD dollar=$ "
        + "dollars=$ dolar=$ dolares=$ dollaro=$ poundsterling=GBP britishpound=GBP sterling=GBP libraesterlina=GBP "
        + "livresterling=GBP pfundsterling=GBP sterlina=GBP japaneseyen=JPY yen=JPY iene=JPY swissfranc=CHF "
        + "francosuico=CHF francosuizo=CHF francsuisse=CHF schweizerfranken=CHF francosvizzero=CHF brazilianreal=BRL "
        + "canadiandollar=CAD australiandollar=AUD hongkongdollar=HKD singaporedollar=SGD chineseyuan=CNY yuan=CNY "
        + "renminbi=CNY indianrupee=INR mexicanpeso=MXN danishkrone=DKK norwegiankrone=NOK swedishkrona=SEK "
        + "polishzloty=PLN southafricanrand=ZAR";
}
