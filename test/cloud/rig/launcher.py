"""Starts ministack with Trino as Athena's engine, and closes the gaps between it and AWS."""

import asyncio
import hashlib
import json
import os
import tempfile
import threading
import time
import urllib.request
import zipfile
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from urllib.parse import urlparse

from ministack import app
from ministack.core import iam_actions, iam_evaluator, lambda_runtime
from ministack.core.responses import error_response_json
from ministack.services import athena, glue, lambda_svc, s3
from ministack.services.cloudformation import provisioners

TRINO_URL = os.environ["RIG_TRINO_URL"]
# Stacks are tested side by side, so each database and crawler has a file of its own here.
FAULTS = Path(os.environ["RIG_FAULTS"])

Json = dict[str, Any]
# Columns, rows and the bytes scanned.
Answer = tuple[list[Json], list[list[Any]], int]


def planned_fault(subject: str) -> tuple[str, str]:
    try:
        mode, _, target = (FAULTS / subject).read_text().partition(" ")
    except (FileNotFoundError, IsADirectoryError):
        return "", ""
    return mode, target


# CloudFormation lacks saved queries, though the Athena API has them.
def create_named_query(logical_id: str, props: Json, stack_name: str) -> tuple[str, Json]:
    reply = json.loads(athena._create_named_query(props)[2])
    return reply["NamedQueryId"], reply


provisioners._RESOURCE_HANDLERS["AWS::Athena::NamedQuery"] = {
    "create": create_named_query,
    "delete": lambda physical_id, props: athena._delete_named_query({"NamedQueryId": physical_id}),
}


def run_on_trino(sql: str, database: str) -> Answer:
    headers = {"X-Trino-User": "rig", "X-Trino-Catalog": "awsdatacatalog", "X-Trino-Schema": database}
    request: urllib.request.Request | None = urllib.request.Request(f"{TRINO_URL}/v1/statement", sql.encode(), headers)
    rows: list[list[Any]] = []
    while request:
        page = json.load(urllib.request.urlopen(request))
        if "error" in page:
            raise RuntimeError(f"{page['error']['errorName']}: {page['error']['message']}")
        rows += page.get("data", [])
        request = urllib.request.Request(page["nextUri"], headers=headers) if "nextUri" in page else None
    return page["columns"], rows, page["stats"]["physicalInputBytes"]


def state_of(database: str) -> str:
    """All that a query can read: the database's tables and partitions, and the objects of their buckets' curated/."""
    entries = [entry for name, entry in [*glue._tables.items(), *glue._partitions.items()] if name.startswith(f"{database}/")]
    catalog = json.dumps(entries, default=str)
    objects = [
        (key, stored["etag"])
        for name, bucket in s3._buckets.items()
        if f"s3://{name}/" in catalog
        for key, stored in list(bucket["objects"].items())
        if key.startswith("curated/")
    ]
    return hashlib.sha256(f"{catalog}{objects}".encode()).hexdigest()


answers: dict[tuple[str, str, str], Answer] = {}


async def answer_to(sql: str, database: str) -> Answer:
    """Trino takes a second or two to plan a report, so it is not asked again while nothing has changed."""
    state = state_of(database)
    answer = answers.get((sql, database, state)) or await asyncio.to_thread(run_on_trino, sql, database)
    if state_of(database) == state:
        answers[sql, database, state] = answer
    return answer


def as_athena_writes(row: list[Any]) -> str:
    return ",".join("" if value is None else '"' + athena._datum_text(value).replace('"', '""') + '"' for value in row)


async def execute_query(query_id: str, sql: str, database: str, *_: Any) -> None:
    execution = athena._executions.get(query_id)
    mode, text = planned_fault(database)
    if mode == "cancel" and text in sql:
        execution["Status"].update(State="CANCELLED", StateChangeReason="Bytes scanned limit was exceeded")
        return
    execution["Status"]["State"] = "RUNNING"
    try:
        columns, rows, scanned = await answer_to(sql, database)
        names = [column["name"] for column in columns]
        execution["_results"] = {"columns": names, "rows": rows}
        execution["_column_types"] = [column["typeSignature"]["rawType"] for column in columns]
        execution["Statistics"]["DataScannedInBytes"] = scanned
        target = urlparse(execution["ResultConfiguration"]["OutputLocation"])
        body = "".join(f"{as_athena_writes(row)}\n" for row in [names, *rows]).encode()
        s3._put_object(target.netloc, target.path[1:], body, {"content-length": str(len(body))})
        execution["Status"]["State"] = "SUCCEEDED"
    except Exception as error:
        execution["Status"].update(State="FAILED", StateChangeReason=str(error))
    execution["Status"]["CompletionDateTime"] = int(time.time())


athena._execute_query = execute_query

# The rig speaks plain HTTP on the loopback address, which a TLS-only bucket would refuse.
resolve_condition_key = iam_evaluator._resolve_condition_key
iam_evaluator._resolve_condition_key = lambda key, context: (
    "true" if key.lower() == "aws:securetransport" else resolve_condition_key(key, context)
)

extract_resource_arn = iam_actions.extract_resource_arn


def resource_of(service: str, method: str, path: str, headers: Json, body: bytes, query: Json, region: str, account: str) -> str:
    """AWS checks a crawler's call against the crawler, and an Athena call that names only an id against its workgroup."""
    if service == "glue" and headers.get("x-amz-target", "").endswith("Crawler"):
        return f"arn:aws:glue:{region}:{account}:crawler/{json.loads(body)['Name']}"
    if service == "athena":
        request = json.loads(body or b"{}")
        named_query_id = request.get("NamedQueryId") or next(iter(request.get("NamedQueryIds", [])), None)
        owner = athena._executions.get(request.get("QueryExecutionId")) or athena._named_queries.get(named_query_id)
        if owner:
            return f"arn:aws:athena:{region}:{account}:workgroup/{owner['WorkGroup']}"
    return extract_resource_arn(service, method, path, headers, body, query, region, account)


iam_actions.extract_resource_arn = resource_of

handle_glue = glue.handle_request


async def glue_with_faults(method: str, path: str, headers: Json, body: bytes, query: Json) -> Any:
    """A test writes `fail ACTION` or `hold ACTION` to its fault file, and finds `hit` there once it has struck."""
    request = json.loads(body or b"{}")
    subject = request.get("DatabaseName") or request.get("Name", "")
    mode, action = planned_fault(subject)
    if mode == "crawl-failed":
        last_crawl = {"Status": "FAILED", "ErrorMessage": "Internal Service Exception", "StartTime": time.time()}
        glue._crawlers[subject].update(State="READY", LastCrawl=last_crawl)
    if action and headers.get("x-amz-target") == f"AWSGlue.{action}":
        (FAULTS / subject).write_text("hit")
        if mode == "fail":
            return error_response_json("InvalidInputException", "injected fault", 400)
        while (FAULTS / subject).exists():
            await asyncio.sleep(0.1)
    return await handle_glue(method, path, headers, body, query)


glue.handle_request = glue_with_faults

# Lambda gives an error's name as its type, which a state machine's retries go by. ministack passes on only the message.
lambda_runtime._NODEJS_WORKER_SCRIPT = lambda_runtime._NODEJS_WORKER_SCRIPT.replace(
    "String(err.message || err)", "JSON.stringify({ errorType: err.name, errorMessage: String(err.message || err) })"
)
execute_function = lambda_svc._execute_function_with_config_scope


def execute_with_error_type(*arguments: Any) -> Json:
    result = execute_function(*arguments)
    if result.get("error") and result["body"].get("errorMessage", "").startswith('{"errorType"'):
        result["body"] = json.loads(result["body"]["errorMessage"])
    return result


lambda_svc._execute_function_with_config_scope = execute_with_error_type


class UnpackedOnce(zipfile.ZipFile):
    """ministack unpacks 80 MB at each cold start. On Lambda the code is read-only, so workers can share one copy."""

    folders: dict[str, str] = {}
    lock = threading.Lock()

    def extractall(self, path: str) -> None:
        content = repr([(member.filename, member.CRC) for member in self.infolist()])
        with self.lock:
            if content not in self.folders:
                folder = tempfile.mkdtemp(prefix="lambda-code-")
                super().extractall(folder)
                self.folders[content] = folder
        os.rmdir(path)
        os.symlink(self.folders[content], path)


lambda_runtime.zipfile = SimpleNamespace(**{**vars(zipfile), "ZipFile": UnpackedOnce})

app.main()
