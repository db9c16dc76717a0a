namespace OpRisk.Capital;

/// <summary>Basel II's seven types of loss event, in the accord's order.</summary>
public enum EventType
{
    /// <summary>Internal fraud.</summary>
    InternalFraud,

    /// <summary>External fraud.</summary>
    ExternalFraud,

    /// <summary>Employment practices and workplace safety.</summary>
    EmploymentPractices,

    /// <summary>Clients, products and business practices.</summary>
    ClientsAndProducts,

    /// <summary>Damage to physical assets.</summary>
    PhysicalDamage,

    /// <summary>Business disruption and system failures.</summary>
    SystemFailures,

    /// <summary>Execution, delivery and process management.</summary>
    ExecutionAndDelivery,
}
