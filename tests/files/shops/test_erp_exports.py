"""Orders, routings and work centres as ERP systems export them."""

from datetime import datetime

import pytest

from fjsp_desktop.files.shops import Meaning, ReadOptions, read_shop
from fjsp_desktop.model import InputError
from tests.files.shops.samples import lots, xlsx

BOOK = {
    "A7": [{"Saw": (30, 6)}, {"Lathe": (120, 30)}],
    "B2": [{"Lathe": (24, 15)}],
}
ROWS = "A7,Axle,20,10,Saw,6,1.5\nA7,Axle,20,20,Lathe,30,6\nB2,Bush,8,10,Lathe,15,3\n"
HEADERS = {
    "plain": "Order,Part,Qty,Op,Work centre,Setup (min),Run per piece (min)",
    "joined": "WorkOrderNo,ItemCode,OrderQty,OperationSeq,WorkCenterID,SetupMinutes,MinutesPerUnit",
    "snake": "wo_id,sku,quantity,op_seq,machine_type,setup_time_min,processing_time_per_piece_min",
    "slash": "Job #,Part No.,Pcs,Seq,Resource,Set-up [min],Run (min/pc)",
    "german": "Auftrag,Material,Menge,Vorgang,Arbeitsplatz,Rüstzeit (min),Stückzeit (min)",
    "french": "N° OF,Article,Quantité,Opération,Poste de charge,Temps de réglage,Temps par pièce",
    "spanish": "Orden de fabricación,Artículo,Cantidad,Operación,Centro de trabajo,"
    "Tiempo de preparación (min),Tiempo por unidad (min)",
    "portuguese": "Ordem de produção,Produto,Quantidade,Operação,Centro de trabalho,"
    "Tempo de preparação,Tempo por peça",
    "italian": "Ordine di produzione,Articolo,Quantità,Fase,Centro di lavoro,"
    "Tempo di attrezzaggio,Tempo unitario",
    "chinese": "工单号,产品编号,数量,工序号,工作中心,准备时间（分钟）,单件工时（分钟）",
}
FLAT = {name: f"{header}\n{ROWS}" for name, header in HEADERS.items()} | {
    "hours beside minutes": "order,qty,operation,work center,setup_minutes,run_hours_per_unit\n"
    "A7,20,10,Saw,6,0.025\nA7,20,20,Lathe,30,0.1\nB2,8,10,Lathe,15,0.05\n",
    "order on its first row": HEADERS["plain"] + "\n" + ROWS.replace("A7,Axle,20,20", ",,,20"),
    "pieces per hour": "Order,Qty,Op,Machine,Setup,Pieces per hour\n"
    "A7,20 pcs,1,Saw,6,40\nA7,20 pcs,2,Lathe,30,10\nB2,8 pcs,1,Lathe,15,20\n",
    "with the total": "Order,Qty,Op,Machine,Setup,Time per piece,Duration\n"
    "A7,20,1,Saw,6,1.5,36\nA7,20,2,Lathe,30,6,150\nB2,8,1,Lathe,15,3,39\n",
    "quantity falls": "Order,Operation quantity,Op,Machine,Setup,Time per piece\n"
    "A7,24,1,Saw,6,1.25\nA7,20,2,Lathe,30,6\nB2,8,1,Lathe,15,3\n",
    "sap": "Order;Material;Oper./Act.;Work center;Opr. short text;Operation Quantity (MEINH);"
    "Base Quantity;Setup;Unit;Machine;Unit;Labor;Unit\n"
    "A7;Axle;0010;Saw;Cut;20;100;0,1;H;150;MIN;9;MIN\n"
    "A7;Axle;0020;Lathe;Turn;20;10;30;MIN;1;H;9;MIN\n"
    "B2;Bush;0010;Lathe;Turn;8;1;15;MIN;180;S;9;MIN\n",
    "sap's field names": "AUFNR,MATNR,GAMNG,VORNR,ARBPL,BMSCH,VGW01,VGE01,VGW02,VGE02\n"
    "A7,Axle,20,0010,Saw,2,6,MIN,3,MIN\nA7,Axle,20,0020,Lathe,1,0.5,STD,6,MIN\n"
    "B2,Bush,8,0010,Lathe,1,15,MIN,3,MIN\n",
    "dynamics": "Prod. Order No.,Operation No.,Type,No.,Input Quantity,Setup Time,"
    "Setup Time Unit of Meas. Code,Run Time,Run Time Unit of Meas. Code,Process quantity\n"
    "A7,10,Work Center,Saw,20,0.1,HOURS,1.5,MINUTES,1\n"
    "A7,20,Machine Center,Lathe,20,30,MINUTES,0.1,HOURS,1\n"
    "B2,10,Machine Center,Lathe,8,15,MINUTES,3,MINUTES,1\n",
    "odoo": "Reference,Product,Quantity To Produce,Work Orders/Work Order,Work Orders/Work Center,"
    "Work Orders/Expected Duration,Work Orders/Work Center/Setup Time\n"
    "A7,Axle,20,Cut,Saw,30,6\n,,,Turn,Lathe,120,30\nB2,Bush,8,Turn,Lathe,24,15\n",
    "erpnext": "ID,Item To Manufacture,Qty To Manufacture,Operation (Operations),"
    "Workstation (Operations),Time per unit (Operations),Setup time (Operations)\n"
    "A7,Axle,20,Cut,Saw,1.5,6\n,,,Turn,Lathe,6,30\nB2,Bush,8,Turn,Lathe,3,15\n",
}
ORDERS = "Order,Part,Quantity\nA7,Axle,20\nB2,Bush,8\n"
ROUTINGS = (
    "Part,Step,Work centre,Setup,Minutes per unit\n"
    "Bush,10,Lathe,15,3\nAxle,20,Lathe,30,6\nAxle,10,Saw,6,1.5\nCap,10,Press,soon,1\n"
)
SEPARATE = {
    "orders and routings": {"orders": ORDERS, "routings": ROUTINGS},
    "through a routing's number": {
        "production_orders": "order_id,product_id,order_qty\nA7,Axle,20\nB2,Bush,8\n",
        "routings": "routing_id,product_id,routing_version\n1,Bush,1\n2,Axle,1\n",
        "operations": "operation_id,routing_id,sequence,machine_id,setup_min,minutes_per_unit\n"
        "X1,1,1,Lathe,15,3\nX2,2,1,Saw,6,1.5\nX3,2,2,Lathe,30,6\n",
    },
    "routings by order": {
        "orders": "order_id,quantity\nA7,20\nB2,8\n",
        "operations": "operation_id,order_id,sequence,machine,setup,time_per_piece\n"
        "X1,A7,1,Saw,6,1.5\nX2,A7,2,Lathe,30,6\nX3,B2,1,Lathe,15,3\n",
    },
    "machines by operation": {
        "jobs": "job_id,quantity\nA7,20\nB2,8\n",
        "operations": "operation_id,job_id,sequence\nX2,A7,2\nX1,A7,1\nX3,B2,1\n",
        "capabilities": "operation_id,machine_id,setup,time_per_piece\n"
        "X1,Saw,6,1.5\nX2,Lathe,30,6\nX3,Lathe,15,3\n",
    },
    "machines by what they do": {
        "orders": ORDERS,
        "routings": "Part,Step,Process,Setup,Minutes per unit\n"
        "Axle,1,Cut,6,1.5\nAxle,2,Turn,30,6\nBush,1,Bore,15,3\n",
        "machines": "machine_id,capabilities\nSaw,Cut\nLathe,Turn|Bore\n",
    },
    "frepple": {
        "demand": "name,item,quantity\nA7,Axle,20\nB2,Bush,8\n",
        "operation": "name,item,type,owner,priority,duration_per,setup\n"
        "Make axle,Axle,routing,,1,,\n"
        "Turn axle,,time_per,Make axle,2,00:06:00,30\nCut axle,,time_per,Make axle,1,00:01:30,6\n"
        "Make bush,Bush,time_per,,1,00:03:00,15\n",
        "operationresource": "operation,resource,quantity\n"
        "Cut axle,Saw,1\nTurn axle,Lathe,1\nMake bush,Lathe,1\n",
    },
    "wide routings": {
        "orders": ORDERS,
        "Times per piece": "Part,Op,Saw,Lathe,Setup\nAxle,1,1.5,,6\nAxle,2,,6,30\nBush,1,,3,15\n",
    },
}


@pytest.fixture
def read_files(tmp_path):
    def read_files(tables, **options):
        paths = [tmp_path / f"{name}.csv" for name in tables]
        for path, text in zip(paths, tables.values(), strict=True):
            path.write_text(text, "utf-8")
        return read_shop(paths[0], ReadOptions(**options), paths[1:])

    return read_files


@pytest.mark.parametrize("text", FLAT.values(), ids=FLAT)
def test_a_flat_export_gives_lots_and_set_ups(read, text):
    reading = read(text)
    assert (lots(reading.shop), reading.questions) == (BOOK, ())


@pytest.mark.parametrize("tables", SEPARATE.values(), ids=SEPARATE)
def test_separate_tables_are_joined_as_files_sheets_or_a_folder(read, read_files, tmp_path, tables):
    assert lots(read_files(tables).shop) == BOOK
    assert lots(read_shop(tmp_path).shop) == BOOK
    sheets = {name: [row.split(",") for row in text.splitlines()] for name, text in tables.items()}
    assert lots(read(xlsx(dict(reversed(sheets.items()))), "book.xlsx").shop) == BOOK


def test_a_fault_in_a_joined_table_names_its_own_file_and_cell(read_files):
    with pytest.raises(InputError, match=r"routings\.csv, line 5, column D: .*“soon” is not"):
        read_files({"orders": ORDERS + "C1,Cap,5\n", "routings": ROUTINGS})
    with pytest.raises(InputError, match=r"orders\.csv, line 3, column C: B2, quantity: -8 is neg"):
        read_files({"orders": ORDERS.replace(",8", ",-8"), "routings": ROUTINGS})


def test_an_order_without_a_routing_is_named(read_files):
    reading = read_files({"orders": ORDERS + "C1,Cog,5\nTotal,,33\n", "routings": ROUTINGS})
    assert lots(reading.shop) == BOOK
    assert "no routing for “Cog”, which leaves out “C1”" in reading.doubts[0].cause


def test_the_parts_of_one_order_never_merge(read, read_files):
    joined = read_files({"orders": ORDERS.replace("B2", "A7"), "routings": ROUTINGS}).shop
    flat = read(FLAT["plain"].replace("B2", "A7")).shop
    assert lots(joined) == {"A7": BOOK["A7"], "A7 (2)": BOOK["B2"]}
    assert lots(flat) == {"A7 Axle": BOOK["A7"], "A7 Bush": BOOK["B2"]}


def test_orders_alone_are_refused_as_what_they_are(read):
    with pytest.raises(InputError, match="a list of orders without their routings"):
        read(ORDERS)


@pytest.mark.parametrize(
    ("machines", "lathes"),
    [
        ("Machine,Work centre\nOkuma,Lathe\nMazak,Lathe\nBand saw,Saw\n", ["Okuma", "Mazak"]),
        ("id,name,type\nL1,Okuma,Lathe\nL2,Mazak,Lathe\nS1,Kasto,Saw\n", ["L1", "L2"]),
        ("Work centre,Number of machines\nLathe,2\nSaw,1\n", ["Lathe 1", "Lathe 2"]),
        ("Work center,Capacity,Idle power\nLathe,2,3\nSaw,1,1\n", ["Lathe 1", "Lathe 2"]),
        ("Work centre,Capacity\nLathe,16\nSaw,8\n", ["Lathe"]),
    ],
    ids=["listed", "by type", "counted", "capacity", "hours"],
)
def test_a_work_centre_stands_for_its_machines(read_files, machines, lathes):
    shop = read_files({"orders": ORDERS, "routings": ROUTINGS, "machines": machines}).shop
    assert lots(shop)["B2"] == [dict.fromkeys(lathes, (24, 15))]
    assert len(lathes) == 1 or [shop.machines[m].name for m in shop.work_centres["Lathe"]] == lathes


def test_work_centres_that_nothing_counts_are_one_question(read):
    reading = read(FLAT["plain"])
    assert (reading.centres, "--machines" in reading.doubts[0].flag) == (
        {"Saw": 1, "Lathe": 1},
        True,
    )
    shop = read(FLAT["plain"], machine_counts={"lathe": 3}).shop
    assert [machine.name for machine in shop.machines] == ["Saw", "Lathe 1", "Lathe 2", "Lathe 3"]


def test_a_row_without_a_machine_may_run_on_any_of_its_work_centre(read):
    text = "job,op,work centre,machine,time\nA,1,Turn,L1,4\nB,1,Turn,L2,5\nC,1,Turn,,6\n"
    assert lots(read(text).shop)["C"] == [{"L1": 6, "L2": 6}]


def test_a_plain_time_beside_a_quantity_is_asked_about(read, read_files):
    text = "Job,Qty,Op,Machine,Cycle time\nA,50,1,Saw,2\n"
    reading = read(text)
    assert lots(reading.shop) == {"A": [{"Saw": 2}]}
    assert "--read-as per-piece" in reading.doubts[0].flag
    answered = read(text, read_as=frozenset([Meaning.PER_PIECE]))
    assert (lots(answered.shop), answered.questions[0].is_answered) == ({"A": [{"Saw": 100}]}, True)
    routed = read_files(
        {"orders": ORDERS, "routings": ROUTINGS.replace("Minutes per unit", "Time")}
    )
    assert (lots(routed.shop), routed.questions[0].taken) == (BOOK, Meaning.PER_PIECE)


@pytest.mark.parametrize(
    ("cells", "answer", "weights"),
    [
        ("1 5 9", None, [1, 1, 1]),
        ("1 5 9", Meaning.ONE_HIGHEST, [3, 2, 1]),
        ("1 5 9", Meaning.ONE_LOWEST, [1, 5, 9]),
        ("Urgent Normal low", None, [8, 2, 1]),
    ],
)
def test_priorities_become_weights_once_their_direction_is_clear(read, cells, answer, weights):
    rows = "".join(f"J{n},1,M,4,{cell}\n" for n, cell in enumerate(cells.split()))
    reading = read("job,op,machine,time,Priority\n" + rows, read_as=frozenset([answer]))
    assert reading.shop.weights.tolist() == weights
    assert any("1-highest" in doubt.flag for doubt in reading.doubts) == (weights == [1, 1, 1])


def test_columns_are_weighed_by_their_cells(read):
    reading = read(
        "Order,Material,Op,Machine,Time,Setup,Predecessor,Wait time,Move time,Efficiency,Cost\n"
        "1,Steel,1,Saw,4,red,,5,2,0.9,70\n1,Steel,2,Mill,3,red,1,,,0.9,70\n2,Steel,1,Mill,6,blue,,,1,1,9\n"
    )
    shop = reading.shop
    assert [(job.part, job.after) for job in shop.jobs] == [("", ()), ("", ())]
    assert (shop.families, shop.waits.tolist()) == (("red", "red", "blue"), [7, 0, 1])
    assert reading.unused_amounts == ("Efficiency",)


@pytest.mark.parametrize(
    ("header", "row", "minutes"),
    [
        ("Run hours (planned)", "2.5", 150),
        ("Hours (est.)", "2.5", 150),
        ("Qty,Run time per piece (decimal hours)", "10,0.25", 150),
        ("Run Time Std", "45", 45),
        ("Bearbeitungszeit Std", "2", 120),
        ("Qty,UoM,Run time (h),Basis", "100,EA,0.05,Per piece", 300),
        ("Qty,Pieces per hour,Due (h)", "120,60,8", 120),
        ("Qty,UoM,Lot time (h)", "500,M,2", 120),
        ("Time,Warm-up (in minutes)", "30,15", 30),
    ],
)
def test_a_unit_is_not_lost_or_made_up(read, header, row, minutes):
    shop = read(f"Order,Operation,Machine,{header}\nA,10,Saw,{row}\n").shop
    assert lots(shop) == {"A": [{"Saw": minutes}]}


def test_a_rate_of_nothing_is_no_time(read):
    text = "Order,Qty,Operation,Machine,Prod Standard,Std Format\nA,500,10,Saw,120.00,PH\n"
    with pytest.raises(InputError, match="A, operation 20"):
        read(text + "A,500,20,Inspect,0.00,PH\n")


def test_a_thousands_mark_before_a_unit_is_asked_about(read):
    with pytest.raises(InputError, match=r"may be 1\.2 or 1200"):
        read('Order,Operation,Machine,Duration\nA,10,Saw,45 min\nA,20,Oven,"1,200 min"\n')


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "Machine,Seq,Order,Operation,Run time (min)\n"
            "Saw,1,B,10,20\nSaw,2,A,10,30\nMill,1,A,20,40\nMill,2,B,20,50\n",
            "“A” runs “20” before “10”",
        ),
        ("Order,Operation,Machine,Time\nA,20 Turn,Lathe,5\nA,10 Saw,Saw,3\n", "“20 Turn” before"),
        ("Order,Operation,Machine,Time\nA,20A,Lathe,5\nA,10,Saw,3\n", "“20A” before “10”"),
        ("Job,Operation,Machine,Time per piece\nA,10,Saw,2\n", "quantit"),
    ],
)
def test_a_doubtful_order_of_steps_or_a_missing_quantity_is_pointed_out(read, text, cause):
    assert any(cause in doubt.cause for doubt in read(text).doubts)


@pytest.mark.parametrize(
    ("other", "due"),
    [("00:00:00", datetime(2027, 3, 6)), ("14:00:00", datetime(2027, 3, 5))],
)
def test_due_dates_that_are_all_at_midnight_are_whole_days(read, other, due):
    rows = f"A,10,Saw,30,2027-03-05 00:00:00\nB,10,Saw,30,2027-03-08 {other}\n"
    text = f"Order,Operation,Machine,Time,Due date\n{rows}"
    assert read(text, plan_start=datetime(2027, 3, 1)).shop.jobs[0].due == due
