// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {DispatchGet, DispatchPost, DispatchPostResponse} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {FeeMetadata} from "@hyperbridge/core/contracts/interfaces/IHost.sol";
import {GetRequest, Message, PostRequest, PostResponse} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {ISwapRouter} from "../ISwapRouter.sol";
import {ModuleId} from "../ModuleId.sol";
import {HostGovernance} from "./HostGovernance.sol";
import {IIsmpDispatcherV1} from "./IIsmpDispatcherV1.sol";
import {PackedFields} from "./PackedFields.sol";

/// The outgoing half of a version 1 host: what apps call.
abstract contract HostDispatcher is HostGovernance, IIsmpDispatcherV1 {
    uint256 private constant MINIMUM_BYTES = 32;

    uint256 public nonce;

    function dispatch(DispatchPost memory post) external payable notFrozen returns (bytes32 commitment) {
        _collectForPost(post);
        PostRequest memory request = _announce(post, nonce++, _deadline(post.timeout));
        commitment = Message.hash(request);
        _requestCommitments[commitment] = FeeMetadata(post.fee, post.payer);
        messageDigests[commitment] = keccak256(abi.encode(request));
    }

    function dispatch(DispatchGet memory get) external payable notFrozen returns (bytes32 commitment) {
        uint256 rate = perByteFee(host());
        uint256 charge = Math.max(MINIMUM_BYTES * rate, get.fee + rate * get.context.length);
        _collect(charge);
        GetRequest memory request = GetRequest({
            source: host(),
            dest: get.dest,
            nonce: uint64(nonce++),
            from: msg.sender,
            timeoutTimestamp: _deadline(get.timeout),
            keys: get.keys,
            height: get.height,
            context: get.context
        });
        commitment = Message.hash(request);
        _requestCommitments[commitment] = FeeMetadata(charge, msg.sender);
        messageDigests[commitment] = keccak256(abi.encode(request));
        _announce(request, charge);
    }

    function dispatch(DispatchPostResponse memory post) external payable notFrozen returns (bytes32 commitment) {
        PostRequest memory request = post.request;
        bytes32 requestCommitment = Message.hash(request);
        if (requestReceipts[requestCommitment] == address(0) || !Bytes.equal(request.dest, host())) {
            revert UnknownRequest();
        }
        // Or a stranger named in the body could cut the request so that `to` is its own address.
        PackedFields.requireWellFormed(request);
        if (ModuleId.toAddress(request.to) != msg.sender) revert UnauthorizedResponse();
        if (responded[requestCommitment]) revert DuplicateResponse();
        responded[requestCommitment] = true;

        _collect(_bodyFee(request.source, post.response) + post.fee);
        PostResponse memory response = PostResponse(request, post.response, _deadline(post.timeout));
        commitment = Message.hash(response);
        _responseCommitments[commitment] = FeeMetadata(post.fee, post.payer);
        messageDigests[commitment] = keccak256(abi.encode(response));
        _announce(response, post.fee);
    }

    function fundRequest(bytes32 commitment, uint256 amount) external payable {
        _fundRequest(_requestCommitments[commitment], commitment, amount);
    }

    function fundResponse(bytes32 commitment, uint256 amount) external payable {
        FeeMetadata storage metadata = _responseCommitments[commitment];
        if (metadata.sender == address(0)) revert UnknownResponse();
        emit PostResponseFunded(commitment, _fund(metadata, amount));
    }

    /// A version 2 contract makes the same call, but offers exactly the relayer's fee.
    function _collectForPost(DispatchPost memory post) private {
        uint256 charge = _bodyFee(post.dest, post.body) + post.fee;
        if (msg.sender.code.length > 0 && _offersExactly(post.fee) && !_offersExactly(charge)) {
            // A reason in words reads the same through any app's ABI.
            // solhint-disable-next-line reason-string
            revert("An ISMP version 1 host also charges per byte. For a version 2 contract, set ismp.version to 2.");
        }
        _collect(charge);
    }

    function _announce(GetRequest memory r, uint256 fee) private {
        emit GetRequestEvent(
            string(r.source), string(r.dest), msg.sender, r.keys, r.height, r.nonce, r.timeoutTimestamp, r.context, fee
        );
    }

    function _announce(PostResponse memory r, uint256 fee) private {
        emit PostResponseEvent(
            string(r.request.dest),
            string(r.request.source),
            msg.sender,
            r.request.from,
            r.request.nonce,
            r.request.timeoutTimestamp,
            r.request.body,
            r.response,
            r.timeoutTimestamp,
            fee
        );
    }

    function _offersExactly(uint256 amount) private view returns (bool) {
        if (msg.value == 0) return IERC20(_settings.feeToken).allowance(msg.sender, address(this)) == amount;
        return amount > 0 && ISwapRouter(_settings.uniswapV2).getAmountsIn(amount, _swapPath())[0] == msg.value;
    }

    function _bodyFee(bytes memory dest, bytes memory body) private view returns (uint256) {
        return perByteFee(dest) * Math.max(MINIMUM_BYTES, body.length);
    }

    function _deadline(uint64 timeout) private view returns (uint64) {
        return timeout == 0 ? 0 : SafeCast.toUint64(block.timestamp + Math.max(timeout, _minimumTimeout));
    }
}
