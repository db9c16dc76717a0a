using OpRisk.Capital;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class EntityTests
{
    private static readonly LossFileOptions ByFirm = new() { EntityColumn = "firm" };

    [Fact]
    public void An_entity_has_its_commonest_spelling_and_splits_no_cell()
    {
        LossTable table = Read(
            "date,cell,firm,amount\n2020-01-01,A,uk,1\n2020-01-02,A,UK,2\n2020-01-03,A,UK,3\n2020-01-04,A,NA,4\n2020-01-05,A,,5",
            ByFirm);

        table.Select(loss => loss.Entity).Should().Equal("UK", "UK", "UK", "NA", null);
        table.Should().OnlyContain(loss => loss.Cell == "A");
        table.Columns.Single(column => column.Header == "firm").Job.Should().Be(ColumnJob.Entity);
        table.Codes().Should().Equal(WarningCodes.EmptyValues);
    }

    [Fact]
    public void An_event_has_the_entity_of_its_largest_booking()
    {
        LossTable table = Read(
            "id,date,firm,amount\nA,2020-01-01,UK,1\nA,2020-01-02,DE,7", ByFirm with { EventIdColumn = "id" });

        table.Single().Entity.Should().Be("DE");
        table.Codes().Should().Equal(WarningCodes.EventInSeveralCells);
    }

    [Fact]
    public void The_same_amount_in_another_entity_is_no_repeat() =>
        Read("date,firm,amount\n2020-01-01,UK,7\n2020-01-01,DE,7\n2020-01-01,UK,7", ByFirm with { DropRepeats = true })
            .Select(loss => loss.Entity).Should().Equal("UK", "DE");

    [Fact]
    public void The_column_may_also_choose_rows_and_name_cells()
    {
        LossFileOptions options = ByFirm with { Drop = [new("firm", ["DE"])], CellColumns = ["firm"] };

        Read("date,firm,amount\n2020-01-01,DE,7\n2020-01-02,UK,8", options)
            .Should().Equal(new LossEvent(new(2020, 1, 2), "UK", 8) { Entity = "UK" });
    }
}
