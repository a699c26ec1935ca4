// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchPost} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {FeeMetadata, ResponseReceipt} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {
    GetRequestTimeout,
    IApp,
    IncomingGetResponse,
    IncomingPostRequest,
    PostRequestTimeout
} from "@hyperbridge/core-v2/contracts/interfaces/IApp.sol";
import {DispatchGet} from "@hyperbridge/core-v2/contracts/interfaces/IDispatcher.sol";
import {GetRequest, GetResponse, Message, PostRequest} from "@hyperbridge/core-v2/contracts/libraries/Message.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {ModuleId} from "../ModuleId.sol";
import {HostGovernanceV2} from "./HostGovernanceV2.sol";
import {IIsmpDispatcherV2} from "./IIsmpDispatcherV2.sol";

/// The version 2 ISMP host. It charges only the relayer's fee. As in version 1, a callback's message is
/// recorded first, and the record is undone if the callback reverts.
contract IsmpHostV2 is HostGovernanceV2, IIsmpDispatcherV2 {
    using LowLevelCall for address;
    using ModuleId for bytes;

    uint256 public nonce;

    /// The admin goes on to call `initialize`.
    constructor(address admin_) {
        _settings.admin = admin_;
        consensusUpdateTime = block.timestamp;
    }

    fallback() external payable {
        // A reason in words reads the same through any app's ABI.
        // solhint-disable-next-line reason-string
        revert("Not a function of an ISMP version 2 host. For a version 1 contract, set ismp.version to 1.");
    }

    function dispatch(DispatchPost memory post) external payable notFrozen returns (bytes32 commitment) {
        _collect(post.fee);
        commitment = keccak256(abi.encode(_announce(post, nonce++, _deadline(post.timeout))));
        _requestCommitments[commitment] = FeeMetadata(post.fee, post.payer);
    }

    /// As upstream, a timeout refunds the caller, whatever `payer` says.
    function dispatch(DispatchGet memory get) external payable notFrozen returns (bytes32 commitment) {
        _collect(get.fee);
        GetRequest memory request = GetRequest({
            source: host(),
            dest: get.dest,
            nonce: uint64(nonce++),
            from: abi.encodePacked(msg.sender),
            timeoutTimestamp: _deadline(get.timeout),
            keys: get.keys,
            height: get.height,
            context: get.context
        });
        commitment = Message.hash(request);
        _requestCommitments[commitment] = FeeMetadata(get.fee, msg.sender);
        _announce(request, get.fee);
    }

    function fundRequest(bytes32 commitment, uint256 amount) external payable notFrozen {
        _fundRequest(_requestCommitments[commitment], commitment, amount);
    }

    function dispatchIncoming(PostRequest memory request, address relayer) external onlyHandler {
        address app = request.to.toAddress();
        if (app.code.length == 0) return;
        bytes32 commitment = Message.hash(request);
        requestReceipts[commitment] = relayer;

        bytes memory callback = abi.encodeCall(IApp.onAccept, IncomingPostRequest(request, relayer));
        if (app.callNoReturn(callback)) emit PostRequestHandled(commitment, relayer);
        else delete requestReceipts[commitment];
    }

    /// The relayer is paid here, and not through the hub.
    function dispatchIncoming(GetResponse memory response, address relayer) external onlyHandler {
        bytes32 request = Message.hash(response.request);
        _responseReceipts[request] = ResponseReceipt(Message.hash(response), relayer);

        bytes memory callback = abi.encodeCall(IApp.onGetResponse, IncomingGetResponse(response, relayer));
        if (response.request.from.toAddress().callNoReturn(callback)) {
            _pay(relayer, _requestCommitments[request].fee);
            emit GetRequestHandled(request, relayer);
        } else {
            delete _responseReceipts[request];
        }
    }

    function dispatchTimeOut(PostRequestTimeout memory timeout, FeeMetadata memory metadata, bytes32 commitment)
        external
        onlyHandler
    {
        bytes memory callback = abi.encodeCall(IApp.onPostRequestTimeout, timeout);
        if (_timeOut(_requestCommitments, commitment, metadata, timeout.request.from.toAddress(), callback)) {
            emit PostRequestTimeoutHandled(commitment, string(timeout.request.dest));
        }
    }

    function dispatchTimeOut(GetRequestTimeout memory timeout, FeeMetadata memory metadata, bytes32 commitment)
        external
        onlyHandler
    {
        bytes memory callback = abi.encodeCall(IApp.onGetTimeout, timeout);
        if (_timeOut(_requestCommitments, commitment, metadata, timeout.request.from.toAddress(), callback)) {
            emit GetRequestTimeoutHandled(commitment, string(timeout.request.dest));
        }
    }

    function _announce(GetRequest memory r, uint256 fee) private {
        emit GetRequestEvent(
            string(r.source), string(r.dest), r.from, r.keys, r.height, r.nonce, r.timeoutTimestamp, r.context, fee
        );
    }

    function _deadline(uint64 timeout) private view returns (uint64) {
        return timeout == 0 ? 0 : SafeCast.toUint64(block.timestamp + timeout);
    }
}
