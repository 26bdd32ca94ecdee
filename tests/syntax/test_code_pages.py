import pytest

from tests.syntax.ical.support import event_text, read, read_lines


def titles(data):
    (calendar,), problems = read(data)
    return [prop[3] for prop in calendar[2][0][1]], problems


def saved(text, encoding):
    return event_text(*(f"SUMMARY:{part}" for part in text.split("|"))).encode(encoding)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("gbk", "部门周会|三楼会议室"),
        ("gbk", "牙医预约"),
        ("gbk", "项目评审 Q3|北京"),
        ("big5", "部門週會|三樓會議室"),
        ("shift_jis", "定例会議|第二会議室"),
        ("shift_jis", "予定表のソート"),
        ("euc_jp", "歯医者の予約|ミーティング"),
        ("iso2022_jp", "定例会議"),
        ("euc_kr", "주간 회의|3층 회의실"),
        ("cp1251", "Встреча с клиентом"),
        ("cp1251", "Зустріч із клієнтом|Київ"),
        ("cp1251", "Встреча"),
        ("cp1250", "Spotkanie z księgową w Łodzi"),
        ("koi8_r", "День рождения мамы"),
        ("cp866", "Совещание отдела"),
        ("cp1253", "Συνάντηση ομάδας|Αθήνα"),
        ("cp1255", "יום הולדת לאמא"),
        ("cp1256", "موعد طبيب الأسنان"),
        ("cp874", "ประชุมทีม|ห้องประชุม"),
        ("cp1250", "Spotkanie zespołu|Łódź"),
        ("cp1250", "Schůzka týmu|Příprava rozpočtu"),
        ("iso8859_2", "Spotkanie zespołu w środę"),
        ("cp1254", "Müşteri görüşmesi"),
    ],
)
def test_an_undeclared_code_page_is_found_and_reported(encoding, text):
    found, problems = titles(saved(text, encoding))
    assert found == text.split("|")
    assert "ambiguous" in problems[0].message


@pytest.mark.parametrize(
    "text",
    [
        *["é", "Café", "Größe", "ÄÖÜ", "äöüÄÖÜß", "éèàçù", "æøå", "«É»", "€€€", "¿Qué?|¡Olé!|Año"],
        *["Þýðing|Það er með", "Hyvää yötä", "20 m²|½ day|5°C|±3", "Œuvre|Škoda", "1ª reunião"],
        *[
            "Søren Müller|Niño|François",
            "it’s – fine…",
            "Peter´s",
            "£5 each",
            "Acme®Pro",
            "Ação|São João",
        ],
    ],
)
def test_a_short_western_text_stays_western(text):
    assert titles(saved(text, "cp1252"))[0] == text.split("|")


def test_a_line_that_is_utf_8_by_accident_follows_the_others():
    assert "联通".encode("gbk")[2:].decode() == "\u0368"
    assert titles(saved("部门周会在三楼会议室|通", "gbk"))[0][1] == "通"


def test_a_line_of_real_utf_8_in_another_code_page_is_kept():
    data = saved("Совещание отдела|x", "cp1251").replace(b":x", ":Переговорная".encode())
    assert titles(data)[0] == ["Совещание отдела", "Переговорная"]


def test_a_fold_may_lie_inside_a_character_of_a_code_page():
    data = saved("三楼会议室", "gbk")
    cut = data.index(b"SUMMARY:") + 11
    assert titles(data[:cut] + b"\r\n " + data[cut:])[0] == ["三楼会议室"]


def test_the_quoted_printable_values_of_a_file_have_one_code_page():
    texts = ["Встреча с клиентом", "Я"]
    quoted = ["".join(f"={byte:02X}" for byte in text.encode("cp1251")) for text in texts]
    properties, _ = read_lines(*(f"SUMMARY;ENCODING=QUOTED-PRINTABLE:{each}" for each in quoted))
    assert [prop[3] for prop in properties] == texts


def test_a_declared_charset_may_mean_its_extension():
    data = event_text("SUMMARY;CHARSET=GB2312:陶喆").encode("gbk")
    assert titles(data) == (["陶喆"], [])
