namespace OpRisk.Capital;

/// <summary>Basel II's eight business lines, in the accord's order.</summary>
public enum BusinessLine
{
    /// <summary>Corporate finance; β = 18%.</summary>
    CorporateFinance,

    /// <summary>Trading and sales; β = 18%.</summary>
    TradingAndSales,

    /// <summary>Retail banking; β = 12%.</summary>
    RetailBanking,

    /// <summary>Commercial banking; β = 15%.</summary>
    CommercialBanking,

    /// <summary>Payment and settlement; β = 18%.</summary>
    PaymentAndSettlement,

    /// <summary>Agency services; β = 15%.</summary>
    AgencyServices,

    /// <summary>Asset management; β = 12%.</summary>
    AssetManagement,

    /// <summary>Retail brokerage; β = 12%.</summary>
    RetailBrokerage,
}
