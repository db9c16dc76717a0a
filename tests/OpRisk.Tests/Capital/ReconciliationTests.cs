using CsCheck;
using OpRisk.Capital;

namespace OpRisk.Tests.Capital;

public class ReconciliationTests
{
    [Fact]
    public void The_screen_accounts_for_every_event_of_a_plain_list()
    {
        DateOnly day = new(2020, 6, 1);
        LossEvent[] events =
            [new(day, "A", 100), new(day, "A", -7), new(day, "A", 0), new(day, "A", 2), new(day.AddYears(3), "A", 50)];

        Reconciliation account =
            new EventScreen(events, _ => (_, _) => 10, ObservationWindow.CalendarYears(2020, 2020), _ => null!).Reconciliation;

        (account.Rows, account.Amount, account.Events, account.EventAmount).Should().Be((5, 145, 1, 100));
        account.Steps.Select(step => (step.Code, step.Rows, step.Amount)).Should()
            .Equal(("outside-window", 1, 50), ("non-positive-amounts", 2, -7), ("below-collection-threshold", 1, 2));
    }

    [Fact]
    public void Any_amounts_add_up_exactly_in_either_order_and_barely_move() =>
        Property.LogUniform(1e-6, 1e15).Array[2, 12].ForAll(sizes =>
        {
            double[] amounts = [.. sizes.Select((size, i) => i % 3 == 2 ? -size : size)];

            var account =
                Reconciliation.Of(
                    amounts[1..].Select(amount => new ReconciliationStep("", "", 1, amount)), 1, amounts[0]);

            account.Steps.Aggregate(account.Amount, (left, step) => left - step.Amount)
                .Should().Be(account.EventAmount);
            account.Steps.Reverse().Aggregate(account.Amount, (left, step) => left - step.Amount)
                .Should().Be(account.EventAmount);
            account.EventAmount.Should().BeApproximately(amounts[0], 2.3e-16 * sizes.Sum());
        });
}
